int data = 0;
std::atomic<int> stage{0};

void writer() {
    data = 42;
    stage.store(1, std::memory_order_release);
}

void relay() {
    int expected = 1;
    while (!stage.compare_exchange_strong(expected, 2, std::memory_order_relaxed))
        expected = 1;
}

void reader() {
    while (stage.load(std::memory_order_acquire) != 2) {}
    assert(data == 42);
}
