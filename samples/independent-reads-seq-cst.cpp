// Thread 1:
x.store(1);

// Thread 2:
y.store(1);

// Thread 3:
r1 = x.load();
r2 = y.load();

// Thread 4:
r3 = y.load();
r4 = x.load();
