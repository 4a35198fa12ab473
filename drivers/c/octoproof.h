/* What fragments and watches call. It includes nothing, so it hides no missing #include. */
#ifdef __cplusplus
extern "C" {
#endif
void octoproof_enter(int id, int limit);
void octoproof_leave(int id);
void octoproof_forms(int id, int count, const char *const *forms);
void octoproof_signed(int id, long long value);
void octoproof_unsigned(int id, unsigned long long value);
void octoproof_bool(int id, int value);
void octoproof_char(int id, char value);
void octoproof_float(int id, float value);
void octoproof_double(int id, double value);
void octoproof_text(int id, const char *value);
void octoproof_unknown(int id, ...);
void octoproof_wait(void);
void octoproof_done(int step);
int octoproof_fork(void);
void octoproof_exit(void);
#ifdef __cplusplus
}
#endif
