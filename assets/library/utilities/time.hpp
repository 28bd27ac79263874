// <chrono>, <ratio> and <ctime>, in part.
// Read for: chrono chrono_literals literals string_literals string_view_literals ratio milli micro nano time clock

// The literals themselves are spelt out before parsing. These are here for `using namespace` to find.
namespace literals {
    namespace chrono_literals {}
    namespace string_literals {}
}

namespace chrono_literals {}
namespace string_literals {}
namespace string_view_literals {}

constexpr long __gcd(long a, long b) { return b ? __gcd(b, a % b) : a; }

template <long N, long D = 1> struct ratio {
    static constexpr long num = N / __gcd(N, D);
    static constexpr long den = D / __gcd(N, D);
};
using milli = ratio<1, 1000>;
using micro = ratio<1, 1000000>;
using nano = ratio<1, 1000000000>;

// Time is not modelled. Each look at a clock finds it a second further on, so that a loop with a deadline ends soon.
long __seconds() {
    thread_local long looks;
    return ++looks;
}

#define CLOCKS_PER_SEC 1000000L
using clock_t = long;
clock_t clock() { return CLOCKS_PER_SEC * __seconds(); }
time_t time(time_t* copy) { return copy ? *copy = __seconds() : __seconds(); }

namespace chrono {
    template <class R, class P> class duration;

    template <class To, class R, class P> constexpr To duration_cast(const duration<R, P>& from) {
        using Unit = typename To::period;
        using Target = typename To::rep;
        using Common = decltype(R() + Target() + 0L);
        constexpr long tops = __gcd(P::num, Unit::num);
        constexpr long bottoms = __gcd(P::den, Unit::den);
        constexpr long times = P::num / tops * (Unit::den / bottoms);
        constexpr long over = P::den / bottoms * (Unit::num / tops);
        return To(Target(Common(from.count()) * Common(times) / Common(over)));
    }

    template <class R, class P = ratio<1>> class duration {
        R count_;

    public:
        using rep = R;
        using period = P;

        duration() = default;
        constexpr explicit duration(R count) : count_(count) {}
        template <class S, class Q> constexpr duration(const duration<S, Q>& other)
            : count_(duration_cast<duration>(other).count()) {}

        static constexpr duration zero() { return duration(0); }
        constexpr R count() const { return count_; }
        constexpr duration operator-() const { return duration(-count_); }

        duration& operator+=(duration other) {
            count_ += other.count_;
            return *this;
        }

        duration& operator-=(duration other) {
            count_ -= other.count_;
            return *this;
        }

        duration& operator*=(R factor) {
            count_ *= factor;
            return *this;
        }

        duration& operator/=(R divisor) {
            count_ /= divisor;
            return *this;
        }
    };
    using nanoseconds = duration<long, nano>;
    using microseconds = duration<long, micro>;
    using milliseconds = duration<long, milli>;
    using seconds = duration<long>;
    using minutes = duration<long, ratio<60>>;
    using hours = duration<long, ratio<3600>>;

    // The type in which both durations are exact.
    template <class R, class P, class S, class Q> using __common
        = duration<decltype(true ? R() : S()), ratio<__gcd(P::num, Q::num), P::den / __gcd(P::den, Q::den) * Q::den>>;

#define __ON_DURATIONS(op, Result) \
    template <class R, class P, class S, class Q> constexpr auto operator op(duration<R, P> a, duration<S, Q> b) { \
        using Common = __common<R, P, S, Q>; \
        return Result(Common(a).count() op Common(b).count()); \
    }

    __ON_DURATIONS(+, Common)
    __ON_DURATIONS(-, Common)
    __ON_DURATIONS(%, Common)
    __ON_DURATIONS(/, +)  // The quotient stays a number.
    __ON_DURATIONS(==, bool)
    __ON_DURATIONS(<, bool)
    __ON_DURATIONS(>, bool)
    __ON_DURATIONS(<=, bool)
    __ON_DURATIONS(>=, bool)

    template <class R, class P, class N> constexpr auto operator*(duration<R, P> a, N factor) {
        return duration<decltype(R() * N()), P>(a.count() * factor);
    }

    template <class R, class P, class N> constexpr auto operator*(N factor, duration<R, P> a) { return a * factor; }

    template <class R, class P, class N> constexpr auto operator/(duration<R, P> a, N divisor) {
        return duration<decltype(R() / N()), P>(a.count() / divisor);
    }

    template <class Clock, class D = nanoseconds> class time_point {
        D since_{};

    public:
        time_point() {}
        explicit time_point(D since) : since_(since) {}

        D time_since_epoch() const { return since_; }

        time_point& operator+=(D more) {
            since_ += more;
            return *this;
        }

        time_point operator+(D more) const { return time_point(since_ + more); }
        time_point operator-(D less) const { return time_point(since_ - less); }
        D operator-(const time_point& other) const { return since_ - other.since_; }
        bool operator==(const time_point& other) const { return since_ == other.since_; }
        bool operator<(const time_point& other) const { return since_ < other.since_; }
        bool operator>(const time_point& other) const { return since_ > other.since_; }
        bool operator<=(const time_point& other) const { return since_ <= other.since_; }
        bool operator>=(const time_point& other) const { return since_ >= other.since_; }
    };

    template <bool Steady> struct __clock {
        using duration = nanoseconds;
        using time_point = chrono::time_point<__clock>;
        static constexpr bool is_steady = Steady;
        static time_point now() { return time_point(seconds(__seconds())); }
    };
    using steady_clock = __clock<true>;
    using system_clock = __clock<false>;
    using high_resolution_clock = system_clock;
}
