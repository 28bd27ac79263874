std::atomic<unsigned> version{0};
std::atomic<int> low{0}, high{0};

void writer() {
    version.store(1, std::memory_order_relaxed);
    std::atomic_thread_fence(std::memory_order_release);
    low.store(5, std::memory_order_relaxed);
    high.store(5, std::memory_order_relaxed);
    version.store(2, std::memory_order_release);
}

void reader() {
    unsigned before = version.load(std::memory_order_acquire);
    int a = low.load(std::memory_order_relaxed), b = high.load(std::memory_order_relaxed);
    std::atomic_thread_fence(std::memory_order_acquire);
    if (before % 2 == 0 && version.load(std::memory_order_relaxed) == before)
        assert(a == b);
}
