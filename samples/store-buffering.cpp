// Thread 1:
x.store(1, std::memory_order_release);
r1 = y.load(std::memory_order_acquire);

// Thread 2:
y.store(1, std::memory_order_release);
r2 = x.load(std::memory_order_acquire);
