using System.Globalization;
using System.Text;
using System.Text.Json;
using TiledPlanner.Core;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;
using TiledPlanner.Formats.Json;

namespace TiledPlanner.Formats.Tests.Json;

public sealed class RouteJsonTests
{
    private static readonly MapInfo Map =
        new(new Grid(new Point3(-50, -50, 90), 10, 10, 10, 4), 16, [new Mast("a\"é", new Point3(1, 2, 3), 90, 1.835, false)])
        {
            Plane = new TangentPlane(52, 5),
            IsGeographic = true,
            GroundAmslM = -2,
            Route = new RouteRequest { Target = Target.Best },
        };

    [Fact]
    public void A_request_with_every_key_reads_back_as_it_was()
    {
        var json =
            ("{'from':{'x':1,'y':2,'z':3},'to':{'lat':52.1,'lon':5.2},'via':[{'x':0.1,'y':2}],'target_db':-7.5,'mode':'quantized','kappa':[3,1]," +
            "'max_outage_m':20,'assume_load':1,'version':4,'min_version':3,'max_age_s':60,'include_path':false,'explain':true}")
                .Replace('\'', '"');

        var request = RequestJson.Read(json);

        Assert.Equal((new LocalPosition(1, 2, 3), new GeoPosition(52.1, 5.2), new Kappa(3, 1)), (request.From, request.To, request.Kappa));
        Assert.Equal(json, RequestJson.ToJson(request));
    }

    [Theory]
    [InlineData("{'target': 3}", "request: unknown key 'target'. Did you mean 'target_db'?")]
    [InlineData("{'form': {}}", "Did you mean 'from'?")]
    [InlineData("{'mode': 'quantised'}", "Did you mean 'quantized'?")]
    [InlineData("{'from': {'lat': 1, 'lng': 2}}", "key 'from': unknown key 'lng'")]
    [InlineData("{'via': [{'x': 1}]}", "key 'via[0]': 'y' is missing")]
    [InlineData("{'to': {'x': 1, 'y': 2, 'alt': 3}}", "not a mix")]
    [InlineData("{'target_db': 1, 'target_db': 2}", "stands twice")]
    [InlineData("{'target_db': 1e999}", "expected a number")]
    [InlineData("{'version': 1.5}", "expected a whole number")]
    [InlineData("{'kappa': 3}", "as in [3, 1]")]
    [InlineData("{'mode': '\\ud800'}", "half a character")]
    [InlineData("{'mode': 'fast'\n", "request, column 16: not valid JSON")]
    [InlineData("{\n'mode' 1}", "request, line 2, column 8: not valid JSON")]
    [InlineData("", "request is empty")]
    public void A_bad_request_names_its_key(string json, string message) =>
        Assert.Contains(
            message.Replace('\'', '"'), Assert.Throws<BadInputException>(() => RequestJson.Read(json.Replace('\'', '"'))).Message);

    [Fact]
    public void A_route_carries_both_kinds_of_coordinates_and_reads_back()
    {
        var route = new FoundRoute
        {
            Version = 7,
            Mode = RouteMode.Exact,
            MaxOutageM = 30,
            TargetDb = 3,
            LengthM = 14.142,
            MinSinrDb = double.NegativeInfinity,
            Handovers = 0,
            Outages = [new Outage(new Point3(5, 5, 95), 7.071, 7.071)],
            Path = [new PathPoint(new Point3(0, 0, 95), 6.125f, "a\"é"),
                new PathPoint(new Point3(-10, 10, 95), float.NegativeInfinity, null)],
            Flight = new Flight(14.142, [new Point3(1 / 3.0, 0, 95), new Point3(-10, 10, 95)])
            {
                MinSinrDb = 2.5,
                Handovers = 3,
                Link = new LinkFigures(1.5, 4, double.NegativeInfinity, 10) { CostM = 20 },
                Outages = [new Outage(new Point3(4, 4, 95), 5, 6)],
            },
            Warnings = ["w"],
            Provenance = new Provenance("m", 9, 1.5),
        };

        var json = AnswerJson.ToJson(route, Map);
        var back = Assert.IsType<FoundRoute>(AnswerJson.Read(json));

        Assert.Contains("""{"x":0,"y":0,"z":95,"lat":52,"lon":5,"alt":95,"sinr_db":6.125,"station":""", json);
        Assert.Equal(JsonValueKind.Null, JsonElement.Parse(json).GetProperty("min_sinr_db").ValueKind);
        Assert.Equal<PathPoint>(route.Path, back.Path);
        Assert.Equal<Point3>(route.Flight.Waypoints, back.Flight.Waypoints);
        Assert.Equal((2.5, 3, 6), (back.Flight.MinSinrDb, back.Flight.Handovers, back.Flight.OutageM));
        Assert.Equal(route.Flight.Link, back.Flight.Link);
        Assert.Equal(json, AnswerJson.ToJson(back, Map));
    }

    [Fact]
    public void No_route_reads_back_with_its_reason()
    {
        var none = new NoRoute
        {
            Version = 0,
            Mode = RouteMode.Quantized,
            Kappa = new Kappa(3, 1),
            TargetDb = 6,
            Reason = NoRouteReason.ViaUncovered,
            Message = "m",
            BestTargetDb = 5.278,
            Bottleneck = new PathPoint(new Point3(5, 5, 95), 5.25f, "a"),
            ExactRouteExists = false,
            ClosedBy = ["harm_limit_db"],
        };

        var json = AnswerJson.ToJson(none, Map);

        Assert.Contains("\"reason\":\"via_uncovered\",\"best_target_db\":5.278", json);
        var back = Assert.IsType<NoRoute>(AnswerJson.Read(json));
        Assert.Equal("harm_limit_db", Assert.Single(back.ClosedBy));
        Assert.Equal(none, back with { Warnings = none.Warnings, ClosedBy = none.ClosedBy });
    }

    [Fact]
    public void A_map_reads_back_exactly()
    {
        MapWarning warning = new("no_zones", "no zones", "The scenario has no zones.");

        var json = JsonText.Write(writer =>
        {
            writer.WriteStartObject();
            MapInfoJson.WriteMembers(writer, Map with { Notes = ["Read 2 stations."], Warnings = [warning] });
            writer.WriteEndObject();
        });
        var back = JsonText.Read(json, "map", MapInfoJson.Read);

        Assert.Equal<Mast>(Map.Stations, back.Stations);
        Assert.Equal(("Read 2 stations.", warning), (back.Notes.Single(), back.Warnings.Single()));
        Assert.Equal(
            Map, back with { Stations = Map.Stations, Notes = Map.Notes, Warnings = Map.Warnings, MeasuredLogs = Map.MeasuredLogs });
    }

    [Fact]
    public void Numbers_are_spelt_as_the_runtime_would_round_them()
    {
        var (random, text) = (new Random(1), new byte[JsonNumber.MaxBytes]);
        for (var i = 0; i < 20_000; i++)
        {
            var (value, decimals) = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 5)), random.Next(0, 9));

            var spelt = Encoding.ASCII.GetString(text, 0, JsonNumber.Format(text, value, decimals));

            Assert.Equal(Math.Round((decimal)value, decimals).ToString("0.########", CultureInfo.InvariantCulture), spelt);
        }
    }

    [Fact]
    public void Every_group_of_four_digits_is_spelt_right_in_each_place()
    {
        var text = new byte[JsonNumber.MaxBytes];
        decimal[] scales = [0.000000001m, 0.00001m, 0.0001m, 1, -10_000, 100_000];
        foreach (var value in scales.SelectMany(scale => Enumerable.Range(0, 10_000).Select(digits => digits * scale)))
        {
            var spelt = Encoding.ASCII.GetString(text, 0, JsonNumber.Format(text, (double)value, value.Scale));

            Assert.Equal(value.ToString("0.#########", CultureInfo.InvariantCulture), spelt);
        }
    }
}
