int data = 0;
std::atomic<bool> ready{false};

void writer() {
    data = 42;
    std::atomic_thread_fence(std::memory_order_release);
    ready.store(true, std::memory_order_relaxed);
}

void reader() {
    std::atomic_thread_fence(std::memory_order_acquire);
    if (ready.load(std::memory_order_relaxed))
        assert(data == 42);
}
