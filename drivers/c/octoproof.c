/* Linked with every C and C++ block, and compiled as either. See src/snippets/runners/compiled/. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "octoproof.h"

enum { SLOTS = 4096, LONGEST_NUMBER = 400 };
static int visits[SLOTS], is_spent[SLOTS], last_status;

/* Into a pipe, standard output would otherwise come after all of standard error. */
__attribute__((constructor(101))) static void keep_order(void) { setvbuf(stdout, NULL, _IONBF, 0); }

#if defined __cplusplus && defined OCTOPROOF_UNSYNCED
#include <iostream>
/* After sync_with_stdio(false), cout has a buffer of its own. */
__attribute__((constructor(102))) static void keep_order_of_streams(void) {
  static std::ios_base::Init streams;
  std::cout << std::unitbuf;
}
#endif

static void mark(char sign, int id) {
  if (!is_spent[id % SLOTS]) fprintf(stderr, "\x1e\x1f%c%d\x1f", sign, id);
}

void octoproof_enter(int id, int limit) {
  if (visits[id % SLOTS] < limit) visits[id % SLOTS]++;
  else is_spent[id % SLOTS] = 1;
  mark('<', id);
}

void octoproof_leave(int id) { mark('>', id); }

void octoproof_forms(int id, int count, const char *const *forms) {
  char *text;
  size_t size;
  FILE *whole;
  int form;
  const char *each;
  if (is_spent[id % SLOTS]) return;
  whole = open_memstream(&text, &size);
  for (form = 0; form < count; form++) {
    fputs(" 256", whole);
    for (each = forms[form]; *each; each++) fprintf(whole, " %d", (unsigned char)*each);
  }
  fclose(whole);
  fprintf(stderr, "\x1e\x1f@%d%s\x1f", id, text);
  free(text);
}

static void two_forms(int id, const char *first, const char *second) {
  const char *forms[2];
  forms[0] = first;
  forms[1] = second;
  octoproof_forms(id, 2, forms);
}

void octoproof_bool(int id, int value) { two_forms(id, value ? "true" : "false", value ? "1" : "0"); }

void octoproof_unsigned(int id, unsigned long long value) {
  char decimal[LONGEST_NUMBER], hexadecimal[LONGEST_NUMBER];
  snprintf(decimal, sizeof decimal, "%llu", value);
  snprintf(hexadecimal, sizeof hexadecimal, "0x%llx", value);
  two_forms(id, decimal, hexadecimal);
}

/* In C a comparison gives an int. */
void octoproof_signed(int id, long long value) {
  char text[LONGEST_NUMBER];
  snprintf(text, sizeof text, "%lld", value);
  if (value > 1) octoproof_unsigned(id, (unsigned long long)value);
  else two_forms(id, text, value < 0 ? text : value ? "true" : "false");
}

void octoproof_char(int id, char value) {
  char quoted[8], number[8];
  snprintf(quoted, sizeof quoted, value ? "'%c'" : "'\\0'", value);
  snprintf(number, sizeof number, "%d", value);
  two_forms(id, quoted, number);
}

/* The shortest text that reads back as the value, and then how "%g" and "%f" print it. */
static void real(int id, double value, int is_float) {
  char texts[4][LONGEST_NUMBER];
  const char *forms[4];
  int digits;
  for (digits = 6; digits <= 17; digits++) {
    snprintf(texts[0], LONGEST_NUMBER, "%.*g", digits, value);
    if (is_float ? strtof(texts[0], NULL) == value : strtod(texts[0], NULL) == value) break;
  }
  snprintf(texts[1], LONGEST_NUMBER, "%g", value);
  /* 0.999999999 must not pass for the whole number 1. */
  if (!strchr(texts[1], '.')) strcpy(texts[1], texts[0]);
  snprintf(texts[2], LONGEST_NUMBER, "%f", value);
  snprintf(texts[3], LONGEST_NUMBER, strpbrk(texts[0], ".en") ? "%f" : "%.1f", value);
  for (digits = 0; digits < 4; digits++) forms[digits] = texts[digits];
  octoproof_forms(id, 4, forms);
}

void octoproof_float(int id, float value) { real(id, value, 1); }

void octoproof_double(int id, double value) { real(id, value, 0); }

void octoproof_text(int id, const char *value) {
  char *quoted;
  if (!value) two_forms(id, "NULL", "nullptr");
  else if (asprintf(&quoted, "\"%s\"", value) >= 0) {
    two_forms(id, quoted, quoted);
    free(quoted);
  }
}

void octoproof_unknown(int id, ...) { octoproof_forms(id, 0, NULL); }

void octoproof_wait(void) {
  char byte;
  int requests = open(getenv("OCTOPROOF_REQUESTS"), O_RDONLY);
  if (read(requests, &byte, 1) != 1) _exit(1);
  close(requests);
}

void octoproof_done(int step) {
  int events = open(getenv("OCTOPROOF_EVENTS"), O_WRONLY);
  dprintf(events, "{\"done\":true,\"step\":%d,\"status\":%d}\n", step, last_status);
  close(events);
  last_status = 0;
}

/* A block that is meant to crash runs in a copy of the program. True in that copy. */
int octoproof_fork(void) {
  int status;
  pid_t child = fork();
  if (child == 0) return 1;
  waitpid(child, &status, 0);
  last_status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
  return 0;
}

void octoproof_exit(void) { _exit(0); }
