std::atomic<bool> wants[2];
std::atomic<int> yields;
int visits = 0;

void visit(int me) {
    wants[me].store(true);
    yields.store(me);
    while (wants[1 - me].load() && yields.load() == me) {}
    ++visits;
    wants[me].store(false, std::memory_order_release);
}

void zero() { visit(0); }

void one() { visit(1); }
