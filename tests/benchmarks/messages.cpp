#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include "core/base/stopwatch.hpp"
#include "core/base/text.hpp"
#include "tests/benchmarks/workload.hpp"
#include "tests/support/mock_service.hpp"
#include "tests/support/samples.hpp"

namespace vshake::benchmark {

void measure_messages() {
    const auto counties = split(
        "AB AR AG BC BH BN BT BV BR B BZ CS CL CJ CT CV DB DJ GL GR GJ HR HD IL IS IF MM MH MS NT OT PH SM SJ SB SV TR "
        "TM TL VS VL VN",
        ' ');
    std::vector<double> first_ms;
    std::vector<double> last_ms;
    for (int run = 0; run < 7; ++run) {
        const test::MockService gateway;
        std::string toml;
        for (const auto county : counties) {
            // No mail is accepted, but each has its bulletin drawn, which is what could hold an SMS up.
            toml += fmt::format(
                "[[sms]]\nname = 'sms-{0}'\nurl = '{1}/?to={{to}}&text={{text}}'\nto = ['+40700000000']\n"
                "counties = ['{0}']\nmin_intensity = 1\n"
                "[[email]]\nname = 'mail-{0}'\nurl = 'smtp://127.0.0.1:1'\nfrom = 'a@example.org'\n"
                "to = ['b@example.org']\ncounties = ['{0}']\nmin_intensity = 1\n",
                county, gateway.url());
        }
        const test::TestServer server(toml);
        while (server.get_at_root("/readyz").body.find("passed") == std::string::npos) {
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
        }
        const Stopwatch stopwatch;
        const auto ms_until = [&](std::size_t count) {
            while (gateway.requests().size() < count) {
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            }
            return stopwatch.elapsed().count();
        };
        server.post("/events", test::event_json);
        first_ms.push_back(ms_until(1));
        last_ms.push_back(ms_until(counties.size()));
    }
    std::ranges::sort(first_ms);
    std::ranges::sort(last_ms);
    report("From posting an origin to the first and the last SMS of 42 counties, beside 42 mails",
           fmt::format("{:.0f} ms, {:.2f} B; {:.0f} ms", first_ms[3], first_ms[3] / baseline_ms(150), last_ms[3]),
           "200 ms for the first", first_ms[3] < 200);
}

}  // namespace vshake::benchmark
