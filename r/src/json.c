/* Base R reads no JSON. This reads only what the library writes, so it checks nothing. */
#include "json.h"

#include <stdlib.h>
#include <string.h>

static SEXP value(const char **at);

static char next(const char **at) {
  *at += strspn(*at, " \n\r\t,:\x1E");
  return **at;
}

static unsigned long hex(const char *at) {
  char digits[5] = {at[0], at[1], at[2], at[3], '\0'};
  return strtoul(digits, NULL, 16);
}

static char *put_utf8(char *out, unsigned long code) {
  int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *out++ = (char)(more == 0 ? code : (0xFF80u >> more) | (code >> (6 * more)));
  while (more-- > 0) *out++ = (char)(0x80 | ((code >> (6 * more)) & 0x3F));
  return out;
}

static SEXP string(const char **at) {
  const char *in = *at + 1, *end = in, *mark = vmaxget();
  while (*end != '"') end += *end == '\\' ? 2 : 1;
  char *text = R_alloc(end - in + 1, 1), *out = text;
  while (in < end) {
    if (*in != '\\') {
      *out++ = *in++;
    } else if (in[1] == 'u') {
      unsigned long code = hex(in + 2);
      in += 6;
      if (code >= 0xD800 && code < 0xDC00) {
        code = 0x10000 + ((code - 0xD800) << 10) + (hex(in + 2) - 0xDC00);
        in += 6;
      }
      out = put_utf8(out, code == 0 ? 0xFFFD : code);
    } else {
      const char *letters = "bfnrt", *letter = strchr(letters, in[1]);
      *out++ = letter == NULL ? in[1] : "\b\f\n\r\t"[letter - letters];
      in += 2;
    }
  }
  *at = end + 1;
  SEXP result = Rf_mkCharLenCE(text, (int)(out - text), CE_UTF8);
  vmaxset(mark);
  return result;
}

static SEXP list(const char **at, char close) {
  SEXP head = PROTECT(Rf_cons(R_NilValue, R_NilValue)), tail = head;
  while (next(at) != close) {
    SEXP name = close == '}' ? Rf_installChar(string(at)) : R_NilValue;
    tail = SETCDR(tail, Rf_cons(value(at), R_NilValue));
    SET_TAG(tail, name);
  }
  (*at)++;
  SEXP result = tail == head ? Rf_allocVector(VECSXP, 0) : Rf_PairToVectorList(CDR(head));
  UNPROTECT(1);
  return result;
}

static SEXP value(const char **at) {
  char first = next(at);
  if (first == '{' || first == '[') {
    (*at)++;
    return list(at, first == '{' ? '}' : ']');
  }
  if (first == '"') return Rf_ScalarString(string(at));
  const char *word = *at;
  *at += strcspn(word, " \n\r\t,]}");
  if (first == 'n') return R_NilValue;
  return first == 't' || first == 'f' ? Rf_ScalarLogical(first == 't') : Rf_ScalarReal(strtod(word, NULL));
}

SEXP read_json(const char *text) { return list(&text, '\0'); }
