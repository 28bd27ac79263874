// findings: none
#include <bits/stdc++.h>
using namespace std;
struct Worker {
    atomic<int>& best;
    void operator()(const vector<int>& values) const {
        for (size_t i{0}; i < values.size(); ++i) {
            int prev = best;
            while (prev < values[i] && !best.compare_exchange_weak(prev, values[i])) {}
        }
    }
};
int main() {
    ios::sync_with_stdio(false);
    auto start = chrono::steady_clock::now();
    atomic<int> best{numeric_limits<int>::min()};
    vector<thread> pool;
    pool.push_back(thread(Worker{best}, vector<int>{3, 9}));
    pool.emplace_back(Worker{best}, vector<int>{4});
    for (auto it = pool.begin(); it != pool.end(); ++it) it->join();
    this_thread::sleep_for(chrono::milliseconds(10));
    auto ms = chrono::duration_cast<chrono::milliseconds>(chrono::steady_clock::now() - start).count();
    cerr << "took " << ms << " ms" << endl;
    assert(best == 9);
    return EXIT_SUCCESS;
}
