std::atomic<int> owner{0};

void claim() {
    int nobody = 0;
    bool mine = owner.compare_exchange_weak(nobody, 1);
    assert(mine);
}
