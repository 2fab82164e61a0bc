// Where a library's own behaviour would hide a failure, and the helpers that make up for it.

#include <atomic>
#include <cmath>
#include <thread>

#include "core/base/json.hpp"
#include "grid/numerics/gdal_support.hpp"
#include "grid/numerics/matrix.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/products/common/geojson.hpp"
#include "grid/products/common/geojson_lines.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

/// Gives up in the end, since on one core the other task cannot start.
void wait_a_while_for(const std::atomic<bool>& flag) {
    for (int i = 0; i < 2000 && !flag; ++i) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

}  // namespace

TEST_CASE("an inner loop finishes its work though another task of the outer loop throws") {
    std::atomic<bool> has_started = false;
    std::atomic<bool> has_thrown = false;
    std::atomic<int> done = 0;
    const auto task = [&](std::size_t i) {
        if (i == 0) {
            wait_a_while_for(has_started);
            has_thrown = true;
            throw std::runtime_error("failed");
        }
        has_started = true;
        wait_a_while_for(has_thrown);
        parallel_for(100, [&](std::size_t) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            ++done;
        });
    };
    CHECK_THROWS_WITH(parallel_for(2, task), "failed");
    CHECK(done == (has_started ? 100 : 0));
}

TEST_CASE("a matrix that is indefinite or holds a NaN is refused, and an empty one is its own inverse") {
    for (const double covariance : {2.0, std::nan("")}) {
        Matrix matrix(2, 2);
        matrix[0][0] = matrix[1][1] = 1;
        matrix[0][1] = matrix[1][0] = covariance;
        CHECK_THROWS_WITH(invert_positive_definite(matrix), doctest::Contains("not positive definite"));
    }
    Matrix empty;
    invert_positive_definite(empty);
    CHECK(empty.rows() == 0);
}

TEST_CASE("a file that fails only as GDAL closes it is an error") {
    start_gdal();
    const auto write = [](const std::string& path) {
        GDALDatasetUniquePtr file(
            GetGDALDriverManager()->GetDriverByName("GTiff")->Create(path.c_str(), 100, 100, 1, GDT_Byte, nullptr));
        REQUIRE(file->GetRasterBand(1)->Fill(7) == CE_None);
        close_written(std::move(file), "write it");
    };
    const MemoryFile file("tif");
    write(file.path());
    CHECK(file.content().size() > 10'000);
    const MemoryFile short_file("tif");
    CHECK_THROWS_WITH(write(short_file.path() + std::string("||maxlength=1000")), doctest::Contains("cannot write it"));
}

TEST_CASE("features written and read one at a time are those of the whole collection") {
    const Json metadata = Json::parse(R"({"event": {"features": [{"a": 1}]}, "features": {"b": 2}})");
    for (const char* text : {"[]", R"([{"a": []}])", R"([{"features": [{"a": {"b": 1}}]}, {"c": "["}, {}])"}) {
        const Json features = Json::parse(text);
        FeatureCollectionWriter writer(metadata);
        for (const auto& feature : features) {
            writer.add(feature);
        }
        const std::string written = writer.finish();
        CHECK(written == Json{{"type", "FeatureCollection"}, {"metadata", metadata}, {"features", features}}.dump());
        Json read = Json::array();
        for_each_feature(written, [&](const Json& feature) { read.push_back(feature); });
        CHECK(read == features);
    }
}

TEST_CASE("a collection loses its metadata and nothing else, whatever its text says") {
    FeatureCollectionWriter writer(Json{{"place", R"(,"features":[)"}});
    writer.add(Json{{"a", 1}, {"metadata", 2}, {"features", Json::array()}});
    CHECK(without_metadata(writer.finish()) ==
          R"({"type":"FeatureCollection","features":[{"a":1,"metadata":2,"features":[]}]})");
}

TEST_CASE("no driver that writes a product has anything left to set up when threads first share it") {
    start_gdal();
    for (const char* name : {"COG", "GTiff", "GPKG", "GeoJSON", "MEM", "PNG"}) {
        GDALDriver& driver = *GetGDALDriverManager()->GetDriverByName(name);
        const int items_before = CSLCount(driver.GDALMajorObject::GetMetadata());
        CHECK(CSLCount(driver.GetMetadata()) == items_before);
    }
}

}  // namespace vshake
