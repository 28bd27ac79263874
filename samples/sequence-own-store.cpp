int data = 0;
std::atomic<int> stage{0};

void writer() {
    data = 42;
    stage.store(1, std::memory_order_release);
    stage.store(2, std::memory_order_relaxed);
}

void reader() {
    if (stage.load(std::memory_order_acquire) == 2)
        assert(data == 42);
}
