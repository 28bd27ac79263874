#include <algorithm>
#include <array>
#include <functional>
#include <iostream>
#include <numeric>
#include <optional>
#include <queue>
#include <string>
#include <vector>
template <typename T, std::size_t N = 2>
class Stack {
    struct Slot { T value; };
    std::array<Slot, N> slots_{};
    std::size_t size_ = 0;
public:
    static constexpr std::size_t capacity = N;
    bool push(const T& value);
    std::optional<T> pop() { if (size_ == 0) return std::nullopt; return slots_[--size_].value; }
    template <class F> void each(F&& f) { for (std::size_t i = 0; i < size_; ++i) f(slots_[i].value); }
};
template <typename U, std::size_t M> bool Stack<U, M>::push(const U& value) { if (size_ == M) return false; slots_[size_++].value = value; return true; }
template <class T> struct Name { static const char* get() { return "other"; } };
template <class T> struct Name<T*> { static const char* get() { return "pointer"; } };
template <> struct Name<int> { static const char* get() { return "int"; } };
template <class T> using Pair = std::pair<T, T>;
template <class... A> auto sum(A... a) { return (a + ...); }
template <class T, int N> constexpr int length(T (&)[N]) { return N; }
template <int N> int power() { if constexpr (N == 0) return 1; else return 2 * power<N - 1>(); }
template <class T> T larger(const T& a, const T& b) { return a < b ? b : a; }
struct Counter { int n = 0; auto adder() { return [this](int k) { n += k; return n; }; } };
int main() {
    Stack<std::string> s;
    std::cout << s.push("a") << s.push("b") << s.push("c") << Stack<std::string>::capacity;
    s.each([](const auto& v) { std::cout << v; });
    while (auto top = s.pop()) std::cout << *top;
    int three[3]{};
    Pair<int> p{1, 2}; auto [x, y] = p;
    std::cout << Name<int>::get() << Name<char*>::get() << Name<bool>::get() << sum(1, 2, 3.5) << length(three) << power<4>() << larger<long>(x, y) << '\n';
    int base = 10; Counter counter;
    auto by_value = [=]() mutable { return ++base; };
    auto by_reference = [&, step = 5] { base += step; return [&] { return base * 2; }(); };
    int (*plain)(int) = [](int v) -> int { return v + 1; };
    std::function<int(int)> fib = [&](int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); };
    std::vector<std::function<void()>> tasks; tasks.push_back([base] { std::cout << base; }); for (auto& task : tasks) task();
    std::cout << by_value() << by_value() << by_reference() << base << plain(1) << fib(10) << counter.adder()(3) << counter.n << '\n';
    std::vector<int> v{5, 3, 8}; v.push_back(1); v.push_back(v[0]); v.insert(v.begin() + 1, 7); v.erase(v.begin());
    std::sort(v.begin(), v.end()); for (int n : v) std::cout << n;
    std::vector<std::vector<int>> grid(2, std::vector<int>(3, 1)); grid[1][2] = 4; auto copy = grid; grid.clear();
    std::array numbers{1, 2, 3}; std::swap(numbers[0], numbers.back());
    std::queue<int> q; q.push(1); q.push(2); q.pop();
    std::cout << ' ' << std::accumulate(v.begin(), v.end(), 0) << copy[1][2] << grid.empty() << numbers.front() << std::min(2, 3) << std::max(2.5, 1.0) << q.front() << q.size() << '\n';
    std::string t = "ab"; t += 'c'; t = t + "-" + std::to_string(12);
    std::cout << t << t.size() << t[1] << t.substr(1, 2) << (t == "abc-12") << (t != "x") << (t < "b") << t.find("-") << t.c_str() << std::string(2, 'z') << '\n';
}
