int data = 0;
volatile bool ready = false;

void writer() {
    data = 42;
    ready = true;
}

void reader() {
    if (ready)
        assert(data == 42);
}
