#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace vshake::test {

struct ReceivedRequest {
    std::string method;
    std::string target;
    std::string head;
    std::string body;
};

struct MockReply {
    int status = 200;  ///< 0 leaves the client waiting
    std::string body;
    std::string location;  ///< of a redirect
};

/// An HTTP server on loopback that stands in for an agency, a subscriber or a bucket.
class MockService {
public:
    using Answer = std::function<MockReply(const ReceivedRequest&)>;

    explicit MockService(const MockReply& reply = {});
    ~MockService();

    const std::string& url() const { return url_; }
    void answer_with(Answer answer);
    void answer_with(const MockReply& reply);
    std::vector<ReceivedRequest> requests() const;
    /// Returns once this many more requests have come.
    void wait_for_more(std::size_t count) const;

private:
    void serve(int client);

    int listener_;
    std::string url_;
    mutable std::mutex mutex_;
    Answer answer_;
    std::vector<ReceivedRequest> requests_;
    std::vector<int> kept_waiting_;
    std::thread thread_;
};

}  // namespace vshake::test
