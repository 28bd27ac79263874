struct Page {
    std::atomic<int> owners{2};
    int text = 7;
};
Page* page = new Page;

void read_and_drop() {
    assert(page->text == 7);
    if (page->owners.fetch_sub(1, std::memory_order_release) == 1) {
        std::atomic_thread_fence(std::memory_order_acquire);
        delete page;
    }
}

void one() { read_and_drop(); }

void two() { read_and_drop(); }
