#include "server/http/listener.hpp"

#include "server/http/connection.hpp"

#include <spdlog/spdlog.h>

#include <boost/asio/steady_timer.hpp>
#include <set>
#include <thread>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "server/base/work_queue.hpp"
#include "server/http/target.hpp"

namespace vshake {

using namespace std::chrono_literals;
using asio::ip::tcp;

/// Readers give way to map building when both want the processor.
constexpr int network_niceness = 3;

/// A thread with connections of its own, so that they need no locks. One sweep serves all their deadlines.
class NetworkThread {
public:
    ~NetworkThread() { join(); }

    asio::io_context& context() { return context_; }

    void start(std::size_t max_unsent_bytes) {
        max_unsent_bytes_ = max_unsent_bytes;
        sweep();
        thread_ = std::thread([this] {
            lower_thread_priority(network_niceness);
            while (!context_.stopped()) {
                try {
                    context_.run();
                } catch (const std::exception& error) {
                    spdlog::error("a connection was dropped: {}", error.what());
                }
            }
        });
    }

    void adopt(std::shared_ptr<Connection> connection) {
        asio::post(context_, [this, connection = std::move(connection)] {
            connections_.push_back(connection);
            make_room_for(*connection);
            connection->start();
            if (connection->is_unwelcome()) {
                surplus_.push_back(connection);
            }
        });
    }

    void join() {
        if (thread_.joinable()) {
            asio::post(context_, [this] {
                stop_by_ = Connection::Clock::now() + 2s;
                sweep();
            });
            thread_.join();
        }
    }

private:
    /// A newcomer may be a writer, so the oldest of those who were not gives up its spare place.
    void make_room_for(const Connection& newcomer) {
        for (; newcomer.finds_no_room() && !surplus_.empty(); surplus_.pop_front()) {
            if (const auto oldest = surplus_.front().lock(); oldest && oldest->is_unwelcome()) {
                oldest->close();
            }
        }
    }

    /// The newest replies keep their readers, and so does any reader who shares a body with one of them.
    void drop_slowest_readers() {
        std::vector<std::shared_ptr<Connection>> sending;
        for (const auto& weak : connections_) {
            if (auto connection = weak.lock(); connection && connection->unsent_body() != nullptr) {
                sending.push_back(std::move(connection));
            }
        }
        std::ranges::sort(sending, std::greater<>(), &Connection::sending_since);
        std::set<const std::string*> kept;
        std::size_t kept_bytes = 0;
        for (const auto& connection : sending) {
            const std::string* body = connection->unsent_body();
            if (kept_bytes > max_unsent_bytes_ && !kept.contains(body)) {
                connection->close();
            } else if (kept.insert(body).second) {
                kept_bytes += body->size();
            }
        }
    }

    void sweep() {
        drop_slowest_readers();
        std::erase_if(surplus_, [](const std::weak_ptr<Connection>& weak) { return weak.expired(); });
        const auto now = Connection::Clock::now();
        bool is_answering = false;
        std::erase_if(connections_, [&](const std::weak_ptr<Connection>& weak) {
            const auto connection = weak.lock();
            if (connection) {
                connection->close_if_overdue(now);
                is_answering = is_answering || connection->is_answering();
            }
            return !connection;
        });
        if (stop_by_ && (!is_answering || now > *stop_by_)) {
            context_.stop();
            return;
        }
        timer_.expires_after(stop_by_ ? 10ms : 500ms);
        timer_.async_wait([this](boost::system::error_code error) {
            if (!error) {
                sweep();
            }
        });
    }

    asio::io_context context_{1};
    asio::steady_timer timer_{context_};
    std::vector<std::weak_ptr<Connection>> connections_;
    std::deque<std::weak_ptr<Connection>> surplus_;  // oldest first
    std::optional<Connection::Clock::time_point> stop_by_;
    std::size_t max_unsent_bytes_ = 0;
    std::thread thread_;
};

namespace {

tcp::endpoint resolve(asio::io_context& context, const std::string& address) {
    const auto colon = address.rfind(':');
    const auto port = colon == std::string::npos ? std::nullopt : parse_whole_number(address.substr(colon + 1));
    if (!port || *port > 65535 || colon == 0) {
        throw InputError("listen", "is " + in_quotes(address) + "; write it as host:port, such as 127.0.0.1:8080");
    }
    const std::string host = replaced(replaced(address.substr(0, colon), "[", ""), "]", "");
    boost::system::error_code error;
    const auto found =
        tcp::resolver(context).resolve(host, std::to_string(*port), tcp::resolver::numeric_service, error);
    if (error || found.empty()) {
        throw InputError("listen", in_quotes(host) + " is not a known host: " + error.message());
    }
    return found.begin()->endpoint();
}

}  // namespace

class Listener::Implementation {
public:
    explicit Implementation(ListenerOptions options)
        : options_(std::move(options)),
          threads_(std::clamp(std::thread::hardware_concurrency() / 2, 1U, 8U)),
          acceptor_(threads_.front().context()),
          pause_(threads_.front().context()) {
        try {
            acceptor_ =
                tcp::acceptor(threads_.front().context(), resolve(threads_.front().context(), options_.address));
            endpoint_ = acceptor_.local_endpoint();
        } catch (const boost::system::system_error& error) {
            throw std::runtime_error(fmt::format("cannot listen on {}: {}", options_.address, error.code().message()));
        }
    }
    ~Implementation() { stop(); }

    std::string url() const {
        const std::string host = endpoint_.address().to_string();
        return fmt::format("http://{}:{}", endpoint_.address().is_v6() ? '[' + host + ']' : host, endpoint_.port());
    }

    void start(HttpApplication& application) {
        application_ = &application;
        accept();
        for (auto& thread : threads_) {
            thread.start(options_.max_unsent_bytes / threads_.size());
        }
    }

    void stop() {
        asio::post(acceptor_.get_executor(), [this] { acceptor_.close(); });
        for (auto& thread : threads_) {
            thread.join();
        }
    }

private:
    void accept() {
        NetworkThread& thread = threads_[accepted_++ % threads_.size()];
        acceptor_.async_accept(thread.context().get_executor(), [this, &thread](boost::system::error_code error,
                                                                                Connection::Socket socket) {
            if (!acceptor_.is_open()) {
                return;
            }
            if (error) {
                // Usually no file descriptor is left, and trying again at once would spin.
                pause_.expires_after(50ms);
                pause_.async_wait([this](boost::system::error_code) { accept(); });
                return;
            }
            accept();
            thread.adopt(std::make_shared<Connection>(std::move(socket), options_, *application_, load_));
        });
    }

    ListenerOptions options_;
    SharedLoad load_;
    std::deque<NetworkThread> threads_;
    tcp::acceptor acceptor_;
    asio::steady_timer pause_;
    tcp::endpoint endpoint_;
    HttpApplication* application_ = nullptr;
    std::size_t accepted_ = 0;
};

Listener::Listener(ListenerOptions options) : implementation_(std::make_unique<Implementation>(std::move(options))) {}

Listener::~Listener() = default;

std::string Listener::url() const {
    return implementation_->url();
}

void Listener::start(HttpApplication& application) {
    implementation_->start(application);
}

void Listener::stop() {
    implementation_->stop();
}

std::string_view reason_phrase(int status) {
    const auto phrase = http::obsolete_reason(http::int_to_status(status));
    return {phrase.data(), phrase.size()};
}

}  // namespace vshake
