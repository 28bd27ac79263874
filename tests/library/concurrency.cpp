// Uses the templates of assets/library/concurrency. An explicit instantiation covers every member that is no template.

template class std::lock_guard<std::mutex>;
template class std::unique_lock<std::mutex>;
template class std::unique_lock<std::recursive_mutex>;
template class std::scoped_lock<std::mutex, std::mutex, std::mutex, std::recursive_mutex>;
template class std::counting_semaphore<>;
template class std::barrier<>;

namespace concurrency {
using namespace std;

void work(int n, unique_ptr<int> owned);

bool threads(const thread& constant) {
    thread first(work, 1, make_unique<int>(2));
    jthread second([] { this_thread::sleep_for(chrono::seconds(1)); });
    this_thread::sleep_until(chrono::steady_clock::now());
    first.join();
    second.detach();
    __start([] {});

    thread::id id = constant.get_id();
    return constant.joinable() && as_const(second).joinable() && id != thread::hardware_concurrency();
}

bool locks(mutex& a, recursive_mutex& b, once_flag& once) {
    lock_guard guard(a, adopt_lock);
    scoped_lock one(a);
    scoped_lock two(a, b);
    call_once(once, work, 1, make_unique<int>(2));

    const unique_lock tried(a, try_to_lock);
    unique_lock deferred(b, defer_lock);
    lock(a, deferred);
    deferred.unlock();
    return tried && tried.owns_lock() && try_lock(a, b, deferred) < 0;
}

bool waits(condition_variable& changed, unique_lock<mutex>& held, binary_semaphore& permit) {
    changed.wait(held, [] { return true; });
    changed.notify_all();
    permit.acquire();
    permit.release(binary_semaphore::max());

    latch done(1);
    done.count_down();
    as_const(done).wait();

    barrier phases(2, [] {});
    barrier<>::arrival_token token = phases.arrive();
    as_const(phases).wait(token);
    return as_const(done).try_wait();
}

}  // namespace concurrency
