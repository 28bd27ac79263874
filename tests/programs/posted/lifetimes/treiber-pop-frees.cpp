// findings: data-race
#include <atomic>
#include <thread>
template<typename T> class stack {
    struct node { T data; node* next; node(T const& d): data(d) {} };
    std::atomic<node*> head{};
public:
    void push(T const& data) {
        node* const n = new node(data);
        n->next = head.load();
        while (!head.compare_exchange_weak(n->next, n));
    }
    bool pop(T& out) {
        node* old = head.load();
        while (old && !head.compare_exchange_weak(old, old->next));
        if (!old) return false;
        out = old->data;
        delete old;
        return true;
    }
};
int main() {
    stack<int> s; s.push(1);
    int a, b;
    std::thread t1([&]{ s.pop(a); }), t2([&]{ s.pop(b); });
    t1.join(); t2.join();
}
