#include "core/waveforms/stream_position.hpp"

#include "tests/support/checks.hpp"

namespace vshake {
namespace {

UtcTime at_second(int second) {
    return UtcTime(std::chrono::hours(1000) + std::chrono::seconds(second));
}

/// A record of two seconds, which arrives as soon as it is full.
std::optional<StreamGap> hear(StreamPosition& position, const std::string& station, int start_s,
                              std::uint32_t sequence) {
    return position.note({station + "..HNE", at_second(start_s), at_second(start_s + 2)}, sequence,
                         at_second(start_s + 2));
}

}  // namespace

TEST_CASE("a live station resumes from its last packet, and a dead one from no earlier than the break") {
    StreamPosition position;
    CHECK(position.open_link(at_second(0)));
    CHECK(position.resume_point("XX.LIVE", at_second(0)).from == at_second(-660));
    hear(position, "XX.DIED", 10, 7);
    hear(position, "XX.LIVE", 400, 0xFF'FFFF);
    CHECK_FALSE(position.open_link(at_second(410)));
    const auto point_of = [&](const char* station) { return position.resume_point(station, at_second(410)); };
    CHECK(point_of("XX.LIVE").sequence == 0U);
    CHECK(point_of("XX.LIVE").from == at_second(400));
    CHECK(point_of("XX.DIED").sequence == 8U);
    CHECK(point_of("XX.DIED").from == at_second(385));
    CHECK_FALSE(point_of("XX.NEVER").sequence);
    CHECK(point_of("XX.NEVER").from == at_second(385));

    // Hours of old packets would hold up the new ones.
    CHECK(position.open_link(at_second(4000)));
    CHECK_FALSE(position.resume_point("XX.LIVE", at_second(4000)).sequence);
}

TEST_CASE("only a gap across a break is asked for again, and only a live station's is blamed on the server") {
    StreamPosition position;
    position.open_link(at_second(0));
    hear(position, "XX.DIED", 10, 1);
    hear(position, "XX.GAP", 300, 2);
    CHECK_FALSE(hear(position, "XX.GAP", 400, 3));
    hear(position, "XX.WHOLE", 400, 4);
    position.open_link(at_second(410));
    CHECK_FALSE(hear(position, "XX.WHOLE", 402, 5));
    CHECK_FALSE(hear(position, "XX.NEW", 410, 6));
    CHECK_FALSE(hear(position, "XX.DIED", 410, 7).value().was_station_live);
    StreamGap gap = hear(position, "XX.GAP", 406, 8).value();
    CHECK(gap.was_station_live);
    gap.fill({"", at_second(404), at_second(406)});
    CHECK_FALSE(gap.is_filled());
    gap.fill({"", at_second(402), at_second(404)});
    gap.fill({"", at_second(404), at_second(406)});
    CHECK(gap.is_filled());
}

}  // namespace vshake
