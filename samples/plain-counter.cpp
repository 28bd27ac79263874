int hits = 0;

void one() { ++hits; }

void two() { ++hits; }
