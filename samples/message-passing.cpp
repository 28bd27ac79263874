int data = 0;
std::atomic<bool> ready{false};

void writer() {
    data = 42;
    ready.store(true, std::memory_order_release);
}

void reader() {
    if (ready.load(std::memory_order_acquire))
        assert(data == 42);
}
