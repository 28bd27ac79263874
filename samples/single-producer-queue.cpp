int cells[2];
std::atomic<int> written{0}, taken{0};

void producer() {
    for (int n = 0; n < 3; ++n) {
        while (n - taken.load(std::memory_order_acquire) == 2) {}
        cells[n % 2] = 10 * n;
        written.store(n + 1, std::memory_order_release);
    }
}

void consumer() {
    for (int n = 0; n < 3; ++n) {
        while (written.load(std::memory_order_acquire) == n) {}
        assert(cells[n % 2] == 10 * n);
        taken.store(n + 1, std::memory_order_release);
    }
}
