// findings: none
#include <atomic>
#include <thread>
#include <utility>
template <class Derived> class RefCounted {
    mutable std::atomic<unsigned> refs_{0};
protected:
    ~RefCounted() = default;
public:
    friend void retain(const Derived* p) { p->refs_.fetch_add(1, std::memory_order_relaxed); }
    void release() const { if (refs_.fetch_sub(1, std::memory_order_acq_rel) == 1) delete static_cast<const Derived*>(this); }
};
template <class T> class Ref {
    T* p_ = nullptr;
public:
    Ref(T* p) : p_{p} { if (p_) retain(p_); }
    Ref(const Ref& o) : Ref(o.p_) {}
    Ref(Ref&& o) noexcept : p_(std::exchange(o.p_, nullptr)) {}
    ~Ref() { if (p_) p_->release(); }
    T* operator->() const { return p_; }
};
struct Image : public RefCounted<Image> { int pixels[2] = {}; };
int main() {
    Ref<Image> image(new Image);
    std::thread([image] { image->pixels[0] = 1; }).detach();
    std::thread t([](Ref<Image> own) { own->pixels[1] = 1; }, std::move(image));
    t.join();
}
