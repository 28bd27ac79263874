// Thread 1:
x.store(1);    // A
r1 = y.load(); // B

// Thread 2:
y.store(1);    // C
r2 = x.load(); // D
