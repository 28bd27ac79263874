#include <algorithm>
#include <cstdio>
#include <numeric>
#include <vector>

enum class Side { Left, Right };

int hiding(int distance, int b, Side side) {
    switch (side) {
        using enum Side;
    case Left: return distance < b && b > (1);
    default: return -1;
    }
}

int main() {
    std::printf("%d\n", hiding(1, 2, Side::Left));
    std::vector<int> v(5), squares(5);
    int count = 0;
    std::generate(v.begin(), v.end(), [&] { return count += 3; });
    std::transform(v.begin(), v.end(), squares.begin(), [](int n) { return n * n % 7; });
    auto even = [](int n) { return n % 2 == 0; };
    std::printf("%d %d %d\n", std::all_of(v.begin(), v.end(), even), std::any_of(v.begin(), v.end(), even),
                std::none_of(v.begin(), v.end(), even));
    std::printf("%ld %ld\n", std::count_if(v.begin(), v.end(), even), std::count(squares.begin(), squares.end(), 4));
    std::printf("%d %d\n", *std::min_element(squares.begin(), squares.end()), *std::max_element(v.begin(), v.end()));
    std::printf("%d %d\n", std::is_sorted(v.begin(), v.end()), std::equal(v.begin(), v.end(), squares.begin()));
    std::reverse(v.begin(), v.end());
    std::fill_n(v.begin(), 2, std::clamp(20, 1, 7));
    std::generate_n(v.begin() + 4, 1, [] { return 1; });
    std::printf("%ld %d\n", std::distance(v.begin(), std::find_if(v.begin(), v.end(), even)),
                std::accumulate(v.begin(), v.end(), 0, [](int all, int n) { return all * 10 + n; }));
}
