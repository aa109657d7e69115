using System.Text.Json.Nodes;
using TiledPlanner.Cli.Tests;
using TiledPlanner.Server.Access;
using TiledPlanner.Server.Tests.Support;
using TiledPlanner.Tests;

namespace TiledPlanner.Server.Tests.Http;

[Collection(SharedNode.Name)]
public sealed class ChangeTests(SharedNode shared)
{
    private const string OffAir = """{"stations": {"put": [{"id": "s3", "on_air": false}]}}""";

    private const string Mixed = """
        {"stations": {"put": [{"id": "s9", "x": 40, "y": 90, "height": 25, "load": 0.3}], "remove": ["s2"]},
         "zones": {"put": [{"type": "Feature", "id": "crane", "properties": {"upper": 200, "radius": 40},
                            "geometry": {"type": "Point", "coordinates": [5, 5]}}]},
         "feed": "works", "sequence": 1}
        """;

    [Fact]
    public async Task A_change_is_one_version_that_the_history_describes_and_a_retry_counts_once()
    {
        await using var server = await TestServer.StartAsync(shared);
        var before = Examples.RouteOf((await server.PlanAsync()).Json);

        var receipt = (await server.SendAsync("POST ~/changes", Mixed)).Json;

        ApiDocument.AssertFits("Change", JsonNode.Parse(Mixed)!);
        ApiDocument.AssertFits("LoadReceipt", receipt);
        var again = (await server.SendAsync("POST ~/changes", Mixed)).Json;
        Assert.Equal((1, "duplicate"), ((int)again["version"]!, (string)again["outcome"]!));
        Assert.Contains(
            "1 station added ('s9'); 1 station removed ('s2'); 1 zone added ('crane')", (await server.RunAsync("versions")).Out);
        Assert.Equal("start_blocked", (string)(await server.PlanAsync("""{"min_version": 1}""")).Json["reason"]!);
        Assert.Equal(before, Examples.RouteOf((await server.PlanAsync("""{"version": 0}""")).Json));
        Assert.Equal(["s1", "s3", "s4", "s5", "s6", "s9"], (await server.SendAsync("GET ~/loads")).Json["loads"]!.AsObject().Select(
            load => load.Key));
        Assert.Empty((await server.SendAsync("GET ~?version=0")).Json["zones"]!.AsArray());
        ApiDocument.AssertFits("Map", (await server.SendAsync("GET ~")).Json);
        ApiDocument.AssertFits("History", (await server.SendAsync("GET ~/versions")).Json);
    }

    [Fact]
    public async Task A_client_that_knows_no_changes_finds_unique_ids_and_a_load_for_each_in_every_version()
    {
        await using var server = await TestServer.StartAsync(shared);
        await server.SendAsync("POST ~/changes", """{"stations": {"remove": ["s2", "s4"]}}""");
        await server.SendAsync("POST ~/changes", """{"stations": {"put": [{"id": "s2", "x": 40, "y": 90, "height": 25, "load": 0.3}]}}""");

        var map = (await server.SendAsync("GET ~")).Json;

        var ids = map["stations"]!.AsArray().Select(station => (string)station!["id"]!).ToList();
        Assert.Equal(["s1", "s2#1", "s3", "s4", "s5", "s6", "s2"], ids);
        foreach (var (version, offAir) in new[] { (0, "s2#1"), (1, "s2#1 s4 s2"), (2, "s2#1 s4") })
        {
            var loads = (await server.SendAsync($"GET ~/loads?version={version}&map_id={map["map_id"]}")).Json;
            Assert.Equal(ids.Order(), loads["loads"]!.AsObject().Select(load => load.Key).Order());
            Assert.Equal(offAir, string.Join(' ', loads["off_air"]!.AsArray()));
        }
    }

    [Theory]
    [InlineData("""{"put": [{"id": "s3", "on_air": false}], "remove": ["s9"]}""", "stations.remove[0]")]
    [InlineData("""{"put": [{"id": "s3", "on_air": false}, {"id": "s1", "load": 2}]}""", "station 2, column \"load\"")]
    [InlineData("""{"put": [{"id": "s1", "load": "35%"}, {"id": "s2", "load": 35}]}""", "For percentages, write them as in \"35%\"")]
    [InlineData("""{"put": [{"id": "s3", "on_air": false}], "remove": ["s3"]}""", "'s3'")]
    public async Task A_bad_change_is_refused_whole_with_its_place(string stations, string place)
    {
        await using var server = await TestServer.StartAsync(shared);

        var run = await CliRun.OfAsync(["change", "-", "--server", $"{server.Url}"], $$"""{"stations": {{stations}}}""");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(place, run.Error);
        Assert.Equal(0, (int)(await server.SendAsync("GET ~")).Json["version"]!);
    }

    [Fact]
    public async Task The_role_feed_may_take_a_station_off_the_air_and_no_more()
    {
        var (feed, admin) = (new string('f', 32), new string('a', 32));
        await using var server = await TestServer.StartAsync(
            shared, TestServer.AnyPort with { Tokens = new Tokens([(feed, Roles.Feed), (admin, Roles.Admin)]) });

        (await server.SendAsync("POST ~/changes", Mixed, ("Authorization", $"Bearer {feed}"))).AssertProblem(403, "role_forbidden");
        var run = await CliRun.OfAsync(["change", "-", "--server", $"{server.Url}", "--token", feed, "--wait"], OffAir);

        Assert.Equal("Version 1: 1 station off the air ('s3').", run.Out.Trim());
        Assert.Equal(2, (int)(await server.SendAsync("POST ~/changes", Mixed, ("Authorization", $"Bearer {admin}"))).Json["version"]!);
    }

    [Fact]
    public async Task An_update_from_a_scenario_keeps_the_id_the_loads_and_a_dead_station()
    {
        using var folder = new ScratchFolder();
        await using var server = await TestServer.StartAsync(shared);
        var id = (string)(await server.SendAsync("GET ~")).Json["map_id"]!;
        await server.SendAsync("POST ~/loads", """{"loads": {"s1": 0.9}}""");
        await server.SendAsync("POST ~/changes", OffAir);
        string[] update = ["import", Examples.Copy("paper", folder, """{"buildings": null}"""), "--map", "paper", "--update"];

        var run = await server.RunAsync(update);

        Assert.Contains("to version 3: new buildings", run.Out);
        Assert.Contains("leaves 1 station off the air ('s3')", run.Error);
        var loads = (await server.SendAsync($"GET ~/loads?map_id={id}")).Json;
        Assert.Equal((0.9, "s3"), ((double)loads["loads"]!["s1"]!, (string)loads["off_air"]![0]!));
        Assert.Contains("already holds", (await server.RunAsync(update)).Out);
        Assert.Contains("would mean: new buildings", (await server.RunAsync("import", Examples.PaperPath, "--map", "paper")).Error);
        Examples.Copy("paper", folder, """{"clearance": 7}""");
        Assert.Contains("cannot change a map's \"clearance\"", (await server.RunAsync(update)).Error);
    }

    [Fact]
    public async Task After_a_fed_map_is_replaced_max_age_refuses_until_the_first_update()
    {
        using var folder = new ScratchFolder();
        await using var server = await TestServer.StartAsync(shared);
        await server.SendAsync("POST ~/loads", """{"loads": {"s1": 0.1}}""");

        var run = await server.RunAsync("import", Examples.Copy("paper", folder, """{"clearance": 1}"""), "--map", "paper", "--replace");

        Assert.Contains("2 versions", run.Error);
        (await server.PlanAsync("""{"max_age_s": 3600}""")).AssertProblem(503, "loads_too_old", "replaced");
        await server.SendAsync("POST ~/loads", """{"loads": {"s1": 0.1}}""");
        Assert.Equal(1, (int)(await server.PlanAsync("""{"max_age_s": 3600}""")).Json["version"]!);
    }

    [Fact]
    public async Task One_live_feed_does_not_hide_a_dead_one()
    {
        await using var server = await TestServer.StartAsync(shared);
        var old = $"{DateTimeOffset.UtcNow.AddHours(-3):O}";
        await server.SendAsync("POST ~/loads", $$"""{"loads": {"s1": 0.1, "s2": 0.1, "s3": 0.1}, "time": "{{old}}", "feed": "dead"}""");
        await server.SendAsync("POST ~/loads", """{"loads": {"s3": 0.2}, "feed": "live"}""");
        var late = (await server.SendAsync("POST ~/loads", $$"""{"loads": {"s3": 0.9}, "time": "{{old}}", "feed": "dead"}""")).Json;

        var answer = (await server.PlanAsync("""{"min_version": 3, "max_age_s": 60, "stale_after_s": 60}""")).Json;

        Assert.Equal((0, 1, 5), ((int)late["changed"]!, (int)late["outdated"]!, (int)answer["stale_stations"]!));
        Assert.Contains("2 of 6 stations are older", answer["warnings"]!.ToJsonString());
        Assert.Contains("3 of 6 stations still have", answer["warnings"]!.ToJsonString());
        var feeds = (await server.SendAsync("GET ~")).Json["feeds"]!.AsArray();
        Assert.Equal(
            [("dead", 3), ("live", 0)], feeds.Select(feed => ((string)feed!["name"]!, (int)Math.Round((double)feed["age_s"]! / 3600))));
        Assert.Contains("feed=\"dead\"", (await server.SendAsync("GET /metrics")).Text);
    }
}
