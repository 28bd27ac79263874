// Answers the library's `#if __mentions(…)` as memorder would, for a program that has each word for which
// `MENTIONS_word` is defined. A question has at most twelve words.

#define __mentions(...) MENTIONS_ANY(__VA_ARGS__, , , , , , , , , , , , )
#define MENTIONS_ANY(a, b, c, d, e, f, g, h, i, j, k, l, ...)                                         \
    (MENTIONS_##a || MENTIONS_##b || MENTIONS_##c || MENTIONS_##d || MENTIONS_##e || MENTIONS_##f || \
     MENTIONS_##g || MENTIONS_##h || MENTIONS_##i || MENTIONS_##j || MENTIONS_##k || MENTIONS_##l)
