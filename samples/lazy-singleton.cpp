struct Table { int rows = 3; };
std::atomic<Table*> table{nullptr};
std::mutex building;

Table* get() {
    Table* seen = table.load(std::memory_order_acquire);
    if (!seen) {
        std::lock_guard hold(building);
        seen = table.load(std::memory_order_relaxed);
        if (!seen) table.store(seen = new Table, std::memory_order_release);
    }
    return seen;
}

void one() { assert(get()->rows == 3); }

void two() { assert(get()->rows == 3); }
