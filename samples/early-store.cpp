// Thread 1:
r1 = x.load(std::memory_order_relaxed);
y.store(1, std::memory_order_relaxed);

// Thread 2:
r2 = y.load(std::memory_order_relaxed);
x.store(1, std::memory_order_relaxed);
