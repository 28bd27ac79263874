std::atomic<bool> locked{false};
int balance = 0;

void deposit(int amount) {
    while (locked.exchange(true, std::memory_order_acquire)) {}
    balance += amount;
    locked.store(false, std::memory_order_release);
}

void alice() { deposit(10); }

void bob() { deposit(20); }
