// Thread 1:
x.store(1, std::memory_order_relaxed);

// Thread 2:
r1 = x.load(std::memory_order_relaxed);
y.store(1, std::memory_order_release);

// Thread 3:
r2 = y.load(std::memory_order_acquire);
r3 = x.load(std::memory_order_relaxed);
