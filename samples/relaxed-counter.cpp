#include <atomic>
#include <iostream>
#include <thread>

std::atomic<int> hits{0};

void count() {
    for (int i = 0; i < 2; ++i)
        hits.fetch_add(1, std::memory_order_relaxed);
}

int main() {
    std::thread one(count), two(count);
    one.join();
    two.join();
    std::cout << hits << " hits\n";
}
