// Thread 1:
level.store(1, std::memory_order_relaxed);

// Thread 2:
level.store(2, std::memory_order_relaxed);

// Thread 3:
r1 = level.load(std::memory_order_relaxed);
r2 = level.load(std::memory_order_relaxed);

// Thread 4:
r3 = level.load(std::memory_order_relaxed);
r4 = level.load(std::memory_order_relaxed);
