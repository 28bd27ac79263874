std::atomic<bool> ready{false};

void writer() {
    ready.notify_one();
    ready.store(true);
}

void sleeper() {
    ready.wait(false);
}
