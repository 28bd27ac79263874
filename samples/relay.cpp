int parcel = 0;
std::atomic<bool> sent{false}, passed_on{false};

void sender() {
    parcel = 7;
    sent.store(true, std::memory_order_release);
}

void courier() {
    while (!sent.load(std::memory_order_acquire)) {}
    passed_on.store(true, std::memory_order_release);
}

void receiver() {
    while (!passed_on.load(std::memory_order_acquire)) {}
    assert(parcel == 7);
}
