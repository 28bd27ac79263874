// Thread 1:
x.store(1, std::memory_order_release);

// Thread 2:
y.store(1, std::memory_order_release);

// Thread 3:
r1 = x.load(std::memory_order_acquire);
r2 = y.load(std::memory_order_acquire);

// Thread 4:
r3 = y.load(std::memory_order_acquire);
r4 = x.load(std::memory_order_acquire);
