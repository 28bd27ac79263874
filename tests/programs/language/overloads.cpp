#include <cstdio>
#include <utility>
#include <vector>

struct Cell {
    const char* get() & { return "plain"; }
    const char* get() const& { return "const"; }
    const char* get() && { return "expiring"; }
};
struct Holder {
    Cell fixed;
    mutable Cell loose;
    void show() const { printf("%s %s\n", fixed.get(), loose.get()); }
};

template <class T> const char* forwarded(T&& cell) { return std::forward<decltype(cell)>(cell).get(); }

int width(long) { return 1; }
int width(long long) { return 2; }
template <class T> int width(T) { return 3; }
template <class T> int width(T*) { return 4; }
template <class T> int width(const T*) { return 5; }

int early(long) { return 1; }
int before() { return early(0); }
int early(int) { return 2; }

namespace shapes {
struct Base {};
struct Middle : Base {};
struct Leaf : Middle {};
int depth(Base&) { return 0; }
int depth(Middle&) { return 1; }
}

struct Maybe { bool is; };
Maybe operator||(Maybe a, Maybe b) { return {a.is != b.is}; }

template <class T> struct Kind { static constexpr int value = 0; };
template <class T> struct Kind<T**> { static constexpr int value = 2; };
template <class T> struct Kind<T*> { static constexpr int value = 1; };

int main() {
    Cell cell;
    const Cell frozen;
    printf("%s %s %s\n", forwarded(cell), forwarded(frozen), forwarded(Cell()));
    Holder().show();
    printf("%s %s\n", [cell] { return cell.get(); }(), [cell]() mutable { return cell.get(); }());
    std::vector<Cell> cells(1);
    printf("%s %s\n", cells[0].get(), std::as_const(cells)[0].get());

    int n = 0;
    const int k = 0;
    printf("%d %d %d %d %d %d\n", width(1L), width(1L + 1LL), width(1), width(&n), width(&k), before());
    shapes::Leaf leaf;
    printf("%d %d %d\n", depth(leaf), (Maybe{true} || Maybe{true}).is, Kind<int**>::value);

    decltype(n) copy = n;
    decltype((n)) alias = n;
    copy = 1, alias += 2;
    printf("%d %d\n", copy, n);
}
