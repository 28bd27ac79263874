struct Node { int value; Node* next; };
std::atomic<Node*> top{nullptr};

void push(int value) {
    Node* node = new Node{value, top.load(std::memory_order_relaxed)};
    while (!top.compare_exchange_weak(node->next, node, std::memory_order_release, std::memory_order_relaxed)) {}
}

void one() { push(1); }

void two() { push(2); }

void walker() {
    for (Node* node = top.load(std::memory_order_acquire); node; node = node->next)
        assert(node->value > 0);
}
