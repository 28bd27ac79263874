// findings: none
#include <atomic>
#include <cassert>
#include <thread>
template<typename T>
class bounded_queue
{
public:
  bounded_queue(size_t size)
    : cells_(new cell_t [size])
    , mask_(size - 1)
  {
    assert((size >= 2) && ((size & (size - 1)) == 0));
    for (size_t i = 0; i != size; i += 1)
      cells_[i].turn.store(i, std::memory_order_relaxed);
    in_.store(0, std::memory_order_relaxed);
    out_.store(0, std::memory_order_relaxed);
  }
  ~bounded_queue() { delete [] cells_; }
  bool put(T const& item)
  {
    cell_t* cell;
    size_t at = in_.load(std::memory_order_relaxed);
    for (;;)
    {
      cell = &cells_[at & mask_];
      intptr_t lag = (intptr_t)cell->turn.load(std::memory_order_acquire) - (intptr_t)at;
      if (lag < 0) return false;
      if (lag > 0) at = in_.load(std::memory_order_relaxed);
      else if (in_.compare_exchange_weak(at, at + 1, std::memory_order_relaxed)) break;
    }
    cell->item = item;
    cell->turn.store(at + 1, std::memory_order_release);
    return true;
  }
  bool get(T& item)
  {
    size_t at = out_.load(std::memory_order_relaxed);
    cell_t& cell = cells_[at & mask_];
    if (cell.turn.load(std::memory_order_acquire) != at + 1 || !out_.compare_exchange_strong(at, at + 1, std::memory_order_relaxed)) return false;
    item = cell.item;
    cell.turn.store(at + mask_ + 1, std::memory_order_release);
    return true;
  }
private:
  struct cell_t { std::atomic<size_t> turn; T item; };
  static size_t const line = 64;
  typedef char pad_t [line];
  pad_t pad0_;
  cell_t* const cells_;
  size_t const mask_;
  pad_t pad1_;
  std::atomic<size_t> in_;
  char pad2_[line - sizeof(std::atomic<size_t>)];
  std::atomic<size_t> out_;
  bounded_queue(bounded_queue const&);
  void operator = (bounded_queue const&);
};
int main() {
  bounded_queue<int> q(2);
  std::thread a(&bounded_queue<int>::put, &q, 1), b(&bounded_queue<int>::put, std::ref(q), 2);
  int v = 1;
  q.get(v);
  a.join(); b.join();
  assert(v == 1 || v == 2);
}
