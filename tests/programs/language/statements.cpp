#include <cstdio>
#include <initializer_list>
#define SQUARE(x) ((x) * (x))
#define NAME(a, b) a##b
#define SHOW(e) std::printf(#e " = %d\n", e)
#define LOG(format, ...) std::printf(format "\n", ##__VA_ARGS__)
#define LEVEL 2
#if LEVEL > 2 || !defined(SQUARE)
#error unreachable
#elif defined LEVEL && LEVEL == 2
constexpr int chosen = 1;
#else
constexpr int chosen = 2;
#endif
enum Colour { red, green = 5, blue };
enum class State : unsigned char { idle, busy };
namespace outer::inner { int depth = 2; int twice(int n = depth) { return 2 * n; } }
namespace { constexpr int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); } }
using Row = int[factorial(3)];
typedef int (*Operation)(int);
static_assert(sizeof(Row) == 24, "six ints");
[[nodiscard]] static inline int next() noexcept { static int calls = 10; return ++calls; }
int name(Colour c) {
    switch (c) {
    case red: return 1;
    case green: { int bonus = 10; return bonus; }
    default: break;
    }
    return -1;
}
int main() {
    alignas(16) int NAME(to, tal) = 0;
    for (int i = 0, j = 10; i < j; ++i, --j) { if (i == 1) continue; if (i == 4) break; total += i * j; }
    int n = 3;
    do total += n; while (--n);
    while (int left = 3 - n++) total += left;
    if (int r = next(); r > 10) total += r; else total = 0;
    switch (State s = State::busy; s) { case State::idle: total = 0; [[fallthrough]]; case State::busy: total++; [[fallthrough]]; default: total++; }
again:
    if (++n < 8) goto again;
    for (;;) { for (int k : {1, 2, 3}) if (k == 2) goto out; }
out:
    SHOW(total); SHOW(SQUARE(n + 1)); LOG("plain"); LOG("%d %d", chosen, next());
    int grid[2][3] = {{1, 2, 3}, {4}}, *p = &grid[0][0], **pp = &p, &first = *p;
    first += 5; p += 2; (*pp)[-1] = 7;
    for (auto& row : grid) for (int cell : row) std::printf("%d,", cell);
    namespace short_name = outer::inner;
    Operation op = short_name::twice;
    char word[] = "abc"; word[1] = 'X';
    const char* text = "hello";
    std::printf(" %d %d %d %d %d %ld %s %c %d\n", name(green), name(blue), blue, op(4), outer::inner::twice(), p - grid[0], word, *(text + 1), static_cast<int>(State::busy));
}
