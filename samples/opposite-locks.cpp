std::mutex fork, knife;

void left_handed() {
    std::lock_guard first(fork);
    std::lock_guard second(knife);
}

void right_handed() {
    std::lock_guard first(knife);
    std::lock_guard second(fork);
}
