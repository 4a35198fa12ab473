/* Reports the value of a C expression, which it evaluates once. */
#define OCTOPROOF_SHOW(id, ...)                                                                   \
  _Generic((__VA_ARGS__),                                                                         \
      _Bool: octoproof_bool, char: octoproof_char,                                                \
      signed char: octoproof_signed, short: octoproof_signed, int: octoproof_signed,              \
      long: octoproof_signed, long long: octoproof_signed,                                        \
      unsigned char: octoproof_unsigned, unsigned short: octoproof_unsigned,                      \
      unsigned: octoproof_unsigned, unsigned long: octoproof_unsigned,                            \
      unsigned long long: octoproof_unsigned,                                                     \
      float: octoproof_float, double: octoproof_double, long double: octoproof_double,            \
      char *: octoproof_text, const char *: octoproof_text,                                       \
      default: octoproof_unknown)(id, (__VA_ARGS__))

#define OCTOPROOF_PASS(id, ...)                                                                   \
  __extension__({                                                                                 \
    __auto_type octoproof_value = (__VA_ARGS__);                                                  \
    OCTOPROOF_SHOW(id, octoproof_value);                                                          \
    octoproof_leave(id);                                                                          \
    octoproof_value;                                                                              \
  })
