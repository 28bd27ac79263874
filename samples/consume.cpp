struct Box { int content; };
std::atomic<Box*> shelf{nullptr};
int extra = 0;

void writer() {
    extra = 1;
    shelf.store(new Box{42}, std::memory_order_release);
}

void reader() {
    if (Box* box = shelf.load(std::memory_order_consume)) {
        assert(box->content == 42);
        assert(extra == 1);
    }
}
