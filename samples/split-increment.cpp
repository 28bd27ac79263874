std::atomic<int> hits{0};

void one() { hits = hits + 1; }

void two() { hits = hits + 1; }
