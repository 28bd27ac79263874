// Thread 1:
r1 = x.load(std::memory_order_relaxed);
if (r1 == 42) y.store(42, std::memory_order_relaxed);

// Thread 2:
r2 = y.load(std::memory_order_relaxed);
if (r2 == 42) x.store(42, std::memory_order_relaxed);
