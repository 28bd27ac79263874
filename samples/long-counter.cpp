#include <atomic>
#include <cstdio>
#include <thread>
#include <vector>

constexpr int rounds = 1000;
std::atomic<int> total{0};

int main() {
    {
        std::vector<std::jthread> workers;
        while (workers.size() < 10)
            workers.emplace_back([] {
                for (int round = 0; round < rounds; ++round)
                    total.fetch_add(1, std::memory_order_relaxed);
            });
    }
    std::printf("%d\n", total.load());
}
