// Thread 1:
x.store(1, std::memory_order_release);
y.store(2, std::memory_order_release);

// Thread 2:
y.store(1, std::memory_order_release);
x.store(2, std::memory_order_release);
