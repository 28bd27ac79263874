#include <algorithm>
#include <chrono>
#include <cstdio>
#include <deque>
#include <iomanip>
#include <iostream>
#include <limits>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

using namespace std::chrono_literals;

struct Ticket {
    int number;
    explicit Ticket(int number) : number(number) {}
    ~Ticket() { std::cout << "void " << number << '\n'; }
};

int main() {
    std::optional<Ticket> ticket;
    ticket.emplace(1);
    ticket.emplace(2);
    ticket.reset();

    std::deque<int> line{5};
    int& middle = line.front();
    for (int i = 0; i < 6; ++i) line.push_front(i), line.push_back(-i);
    ++middle;
    std::sort(line.begin(), line.end());
    std::cout << line.front() << ' ' << line.back() << ' ' << line.size() << '\n';

    std::vector<bool> sieve(70, true);
    sieve[65] = false;
    std::cout << std::count(sieve.begin(), sieve.end(), true) << '\n';

    std::string word = "stressed";
    std::reverse(word.begin(), word.end());
    word[0] = 'D';
    std::cout << word << ' ' << word.find("ss") << '\n';

    std::ostringstream aside;
    aside << std::hex << 255;
    std::cout << 255 << ' ' << aside.str() << std::setw(6) << std::setfill('.') << short(-1) << '\n';
    printf("%hhd %E %#o %.0d|%+u|%*d|\n", 300, 0.5, 8, 0, 1u, -3, 1);

    auto wait = 1s + 250ms;
    std::cout << wait.count() << ' ' << std::chrono::duration<double>(wait).count() << ' ' << (1min == 60s) << '\n';
    std::cout << std::numeric_limits<double>::lowest() << ' ' << std::numeric_limits<long long>::min() << '\n';
}
