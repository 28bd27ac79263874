int data = 0;
std::atomic<bool> ready{false};

void writer() {
    data = 42;
    ready.store(true, std::memory_order_release);
    ready.notify_one();
}

void reader() {
    ready.wait(false, std::memory_order_acquire);
    assert(data == 42);
}
