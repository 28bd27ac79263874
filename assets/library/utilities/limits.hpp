// <limits>, <climits>, <cstdint> and <cinttypes>, in part.
// Read for: numeric_limits CHAR_BIT INT_MIN UINT_MAX LONG_MAX LONG_MIN LLONG_MAX LLONG_MIN ULONG_MAX ULLONG_MAX
// Read for: UINT8_MAX UINT16_MAX INT32_MAX INT32_MIN UINT32_MAX INT64_MAX INT64_MIN UINT64_MAX UINTPTR_MAX
// Read for: SIZE_MAX PRId32 PRIu32 PRId64 PRIu64

#define CHAR_BIT 8
#define INT_MIN (-INT_MAX - 1)
#define UINT_MAX 4294967295u
#define LONG_MAX 9223372036854775807L
#define LONG_MIN (-LONG_MAX - 1)
#define LLONG_MAX 9223372036854775807LL
#define LLONG_MIN (-LLONG_MAX - 1)
#define ULONG_MAX 18446744073709551615ul
#define ULLONG_MAX 18446744073709551615ull
#define SIZE_MAX ULONG_MAX
#define UINT8_MAX 255
#define UINT16_MAX 65535
#define INT32_MAX INT_MAX
#define INT32_MIN INT_MIN
#define UINT32_MAX UINT_MAX
#define INT64_MAX LONG_MAX
#define INT64_MIN LONG_MIN
#define UINT64_MAX ULONG_MAX
#define UINTPTR_MAX ULONG_MAX
#define PRId32 "d"
#define PRIu32 "u"
#define PRId64 "ld"
#define PRIu64 "lu"

template <class T> struct numeric_limits {
    static constexpr bool is_integer = __has<T>("integer");
    static constexpr bool is_signed = __has<T>("sign");
    static constexpr int digits = is_integer ? 8 * sizeof(T) - is_signed : 0;
    static constexpr T max() { return T(is_integer ? ULONG_MAX >> ((64 - digits) % 64) : 0); }
    static constexpr T min() { return T(is_signed ? -max() - 1 : 0); }
    static constexpr T lowest() { return min(); }
};

template <class T> struct numeric_limits<const T> : numeric_limits<T> {};

template <> struct numeric_limits<bool> {
    static constexpr bool is_integer = true;
    static constexpr bool is_signed = false;
    static constexpr int digits = 1;
    static constexpr bool max() { return true; }
    static constexpr bool min() { return false; }
    static constexpr bool lowest() { return false; }
};

template <> struct numeric_limits<float> {
    static constexpr bool is_integer = false;
    static constexpr bool is_signed = true;
    static constexpr int digits = 24;
    static constexpr float max() { return 3.40282347e38f; }
    static constexpr float min() { return 1.17549435e-38f; }
    static constexpr float lowest() { return -max(); }
    static constexpr float epsilon() { return 1.19209290e-7f; }
    static constexpr float infinity() { return max() * 2; }
};

template <> struct numeric_limits<double> {
    static constexpr bool is_integer = false;
    static constexpr bool is_signed = true;
    static constexpr int digits = 53;
    static constexpr double max() { return 1.7976931348623157e308; }
    static constexpr double min() { return 2.2250738585072014e-308; }
    static constexpr double lowest() { return -max(); }
    static constexpr double epsilon() { return 2.220446049250313e-16; }
    static constexpr double infinity() { return max() * 2; }
};
