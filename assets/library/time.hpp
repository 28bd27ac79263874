// <chrono>, in part.

namespace literals { namespace chrono_literals {} }
namespace chrono_literals {}
// Time is not modelled. All durations share one unit, and each look at a clock finds it further on.
using milli = void;
using micro = void;
using nano = void;
namespace chrono {
    struct __ticks {
        long count_;
        __ticks(long count = 0) : count_(count) {}
        long count() { return count_; }
        __ticks operator+(__ticks other) { return count_ + other.count_; }
        __ticks operator-(__ticks other) { return count_ - other.count_; }
        bool operator<(__ticks other) { return count_ < other.count_; }
        bool operator>(__ticks other) { return count_ > other.count_; }
    };
    template <class R, class Unit = void> using duration = __ticks;
    using nanoseconds = __ticks;
    using microseconds = __ticks;
    using milliseconds = __ticks;
    using seconds = __ticks;
    template <class D> D duration_cast(__ticks span) { return span; }
    struct steady_clock {
        using time_point = __ticks;
        static __ticks now() { thread_local long looks; return 1000 * ++looks; }
    };
    using system_clock = steady_clock;
    using high_resolution_clock = steady_clock;
}
