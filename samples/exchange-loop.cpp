std::atomic<int> product{1};

void multiply(int factor) {
    int seen = product.load(std::memory_order_relaxed);
    while (!product.compare_exchange_weak(seen, seen * factor, std::memory_order_relaxed)) {}
}

void by_two() { multiply(2); }

void by_three() { multiply(3); }
