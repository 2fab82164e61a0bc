#include "server/http/connection.hpp"

#include <fmt/format.h>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/read_size.hpp>

#include <array>
#include <ctime>
#include <string>

#include "core/base/text.hpp"
#include "server/http/target.hpp"

namespace vshake {

Connection::Connection(Socket socket, const ListenerOptions& options, HttpApplication& application, SharedLoad& load)
    : socket_(std::move(socket)), options_(options), application_(application), load_(load) {
    ++load_.open_count;
}

void Connection::start() {
    socket_.set_option(asio::ip::tcp::no_delay(true), ignored_);
    is_surplus_ = load_.open_count > options_.max_connections;
    if (finds_no_room()) {
        close();
    } else {
        begin_request();
    }
}

void Connection::close_if_overdue(Clock::time_point now) {
    if (now > deadline_) {
        close();
    }
}

const std::string* Connection::unsent_body() const {
    return outgoing_.empty() || is_closed_ ? nullptr : outgoing_.front().owner.get();
}

void Connection::close() {
    if (!is_closed_.exchange(true)) {
        socket_.close(ignored_);
        --load_.open_count;
    }
}

void Connection::send(Response response) {
    on_own_thread([this, response = std::move(response)] { write_reply(response); });
}

void Connection::begin_stream(Headers headers) {
    on_own_thread([this, headers = std::move(headers)] {
        state_ = State::streaming;
        keeps_alive_ = false;  // the end of the connection is the end of the body
        enqueue({format_head({200, headers})});
        discard_input();
    });
}

bool Connection::push(SharedText text) {
    on_own_thread([this, text = std::move(text)] {
        if (outgoing_.size() > max_stream_backlog) {
            close();
        } else {
            enqueue({{}, text, *text});
        }
    });
    return !is_closed_;
}

void Connection::begin_request() {
    state_ = State::reading;
    method_ = http::verb::unknown;
    parser_.emplace(options_.max_body_bytes);
    deadline_ = Clock::now() + (is_surplus_ ? linger_time : options_.timeout);
    read_head();
}

void Connection::read_more(RequestParser& parser, void (Connection::*then)()) {
    const std::size_t room = boost::beast::read_size(buffer_, 65536);
    if (room == 0) {
        refuse(parser.refusal_for(http::error::buffer_overflow).value());
        return;
    }
    socket_.async_read_some(buffer_.prepare(room), [self = shared_from_this(), &parser, then](
                                                       boost::system::error_code error, std::size_t bytes) {
        self->buffer_.commit(bytes);
        if (!error) {
            (*self.*then)();
        } else if (error == asio::error::eof && parser.has_begun()) {
            self->refuse(parser.refusal_for(http::error::partial_message).value());
        } else {
            self->close();
        }
    });
}

void Connection::read_head() {
    RequestParser& parser = parser_.value();
    if (const auto refusal = parser.take_head(buffer_)) {
        refuse(*refusal);
    } else if (parser.has_head()) {
        admit(parser);
    } else {
        read_more(parser, &Connection::read_head);
    }
}

void Connection::admit(RequestParser& parser) {
    method_ = parser.method();
    keeps_alive_ = parser.keeps_alive();
    request_ = parser.head();
    const auto refusal = application_.admit(request_);
    is_writer_ = request_.caller && request_.caller->role != Role::read;
    if (is_unwelcome() && !refusal) {
        refuse(too_busy().response());
    } else if (parser.is_done()) {
        refusal ? write_reply(*refusal) : dispatch(parser);
    } else if (refusal) {
        refuse(*refusal);
    } else if (!request_.caller && request_.max_public_body_bytes == 0) {
        refuse(problem(400, "This request takes no body"));
    } else if (!request_.caller &&
               parse_whole_number<std::size_t>(request_.header("content-length")).value_or(SIZE_MAX) >
                   request_.max_public_body_bytes) {
        refuse(problem(
            413, fmt::format("The body must state its length, of at most {} bytes", request_.max_public_body_bytes)));
    } else if (const auto too_long = parser.check_stated_length()) {
        refuse(*too_long);
    } else {
        deadline_ = Clock::now() + options_.timeout;
        request_.peer = request_.caller ? "" : socket_.remote_endpoint(ignored_).address().to_string();
        owes_continue_ = lower_case(request_.header("expect")) == "100-continue";
        read_body();
    }
}

void Connection::read_body() {
    RequestParser& parser = parser_.value();
    const std::size_t expected_bytes = parser.expected_body_bytes(UploadBudget::free_bytes);
    if (expected_bytes > UploadBudget::free_bytes && !request_.body_claim) {
        claim_room(expected_bytes, Clock::now() + options_.timeout);
        return;
    }
    if (std::exchange(owes_continue_, false)) {
        enqueue({"HTTP/1.1 100 Continue\r\n\r\n"});
    }
    if (const auto refusal = parser.take_body(buffer_)) {
        refuse(*refusal);
    } else if (parser.is_done()) {
        dispatch(parser);
    } else {
        read_more(parser, &Connection::read_body);
    }
}

void Connection::claim_room(std::size_t bytes, Clock::time_point give_up_at) {
    request_.body_claim = load_.uploads.try_claim(bytes);
    if (request_.body_claim) {
        deadline_ = Clock::now() + options_.timeout;
        buffer_.reserve(65536);  // no more is read at a time than there is room for
        read_body();
    } else if (Clock::now() > give_up_at) {
        refuse(too_busy().response());
    } else {
        deadline_ = Clock::time_point::max();
        const auto pause = std::make_shared<asio::steady_timer>(socket_.get_executor(), claim_interval);
        pause->async_wait([self = shared_from_this(), pause, bytes, give_up_at](boost::system::error_code) {
            self->claim_room(bytes, give_up_at);
        });
    }
}

void Connection::dispatch(RequestParser& parser) {
    state_ = State::answering;
    deadline_ = Clock::time_point::max();
    request_.body = parser.release_body();
    parser_.reset();
    application_.handle(std::exchange(request_, {}), shared_from_this());
}

void Connection::refuse(const Response& response) {
    keeps_alive_ = false;
    parser_.reset();
    request_ = {};
    write_reply(response);
}

void Connection::write_reply(const Response& response) {
    state_ = State::answering;
    enqueue({format_head(response), response.owner, method_ == http::verb::head ? "" : response.body, true});
}

const std::string& Connection::date_header() {
    thread_local std::time_t formatted_at = 0;
    thread_local std::string header;
    if (const std::time_t time = std::time(nullptr); time != formatted_at) {
        std::tm parts{};
        header.resize(64);
        header.resize(
            std::strftime(header.data(), header.size(), "Date: %a, %d %b %Y %T GMT\r\n", gmtime_r(&time, &parts)));
        formatted_at = time;
    }
    return header;
}

std::string Connection::format_head(const Response& response) const {
    std::string head;
    head.reserve(768);
    fmt::format_to(std::back_inserter(head), "HTTP/1.1 {} {}\r\n{}X-Content-Type-Options: nosniff\r\n", response.status,
                   reason_phrase(response.status), date_header());
    const auto add = [&head](const Headers& headers) {
        for (const auto& [name, value] : headers) {
            head.append(name).append(": ").append(value);
            std::replace_if(
                head.end() - std::ssize(value), head.end(), [](char c) { return c == '\r' || c == '\n'; }, ' ');
            head.append("\r\n");
        }
    };
    add(response.headers);
    if (method_ == http::verb::get || method_ == http::verb::head || method_ == http::verb::options) {
        add(options_.headers_of_reads);
    }
    if (state_ != State::streaming && response.status != 204 && response.status != 304) {
        fmt::format_to(std::back_inserter(head), "Content-Length: {}\r\n", response.body.size());
    }
    return head.append(keeps_alive_ ? "\r\n" : "Connection: close\r\n\r\n");
}

void Connection::enqueue(Outgoing outgoing) {
    if (is_closed_) {
        return;
    }
    outgoing_.push_back(std::move(outgoing));
    if (outgoing_.size() == 1) {
        sending_since_ = Clock::now();
        write_next();
    }
}

void Connection::write_next() {
    deadline_ = Clock::now() + options_.timeout;
    const Outgoing& next = outgoing_.front();
    const std::array<asio::const_buffer, 2> buffers{asio::buffer(next.head),
                                                    asio::const_buffer(next.body.data(), next.body.size())};
    socket_.async_write_some(buffers, [self = shared_from_this()](boost::system::error_code error, std::size_t bytes) {
        error ? self->close() : self->after_write(bytes);
    });
}

void Connection::after_write(std::size_t bytes) {
    Outgoing& written = outgoing_.front();
    written.body.remove_prefix(bytes - std::min(bytes, written.head.size()));
    written.head.erase(0, bytes);
    const bool ends_reply = written.ends_reply;
    if (written.head.empty() && written.body.empty()) {
        outgoing_.pop_front();
    }
    if (!outgoing_.empty()) {
        write_next();
    } else if (state_ == State::streaming) {
        deadline_ = Clock::time_point::max();
    } else if (ends_reply && keeps_alive_) {
        begin_request();
    } else if (ends_reply) {
        state_ = State::reading;
        deadline_ = Clock::now() + linger_time;
        socket_.shutdown(Socket::shutdown_send, ignored_);
        discard_input();
    }
}

void Connection::discard_input() {
    buffer_.clear();
    socket_.async_read_some(buffer_.prepare(state_ == State::streaming ? 256 : 16384),
                            [self = shared_from_this()](boost::system::error_code error, std::size_t) {
                                error ? self->close() : self->discard_input();
                            });
}

}  // namespace vshake
