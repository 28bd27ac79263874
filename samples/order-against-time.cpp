// Thread 1:
note.store(1);                            // A
flag.store(1, std::memory_order_release); // B

// Thread 2:
r1 = flag.fetch_add(10);                  // C

// Thread 3:
flag.store(2);                            // D
r2 = note.load();                         // E
