using TiledPlanner.Core.Gains;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Sinr;
using static TiledPlanner.Core.Tests.Radio.RadioScenes;

namespace TiledPlanner.Core.Tests.Radio;

public class UplinkTests
{
    // With a gain of -100 dB the drone sends -90 + 80 dBm; with -130 dB it would need 14 dBm, and has 10.
    [Theory]
    [InlineData(-100, -110, 6.4, -3.6)]
    [InlineData(-130, -131, -3.6, -4.6)]
    [InlineData(-100, -200, 6.4, double.NegativeInfinity)]
    public void The_drone_makes_up_for_most_of_the_path_loss(float servingDb, float otherDb, double uplinkDb, double harmDb)
    {
        var scenario = OneCell(default, WithGain(servingDb), WithGain(otherDb), WithGain(-60) with { CarrierGhz = 0.8, Serves = false });

        var found = scenario.Whole().Uplink(scenario.Sinr(), new UplinkSettings());

        Assert.Equal(uplinkDb, found.UplinkDb[0], 0.003);
        Assert.Equal(harmDb, found.HarmDb[0], 0.003);

        static Station WithGain(float gainDb) => Received(gainDb, load: 1) with { PowerDbm = 24 };
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0.5)]
    [InlineData(4, 0.5)]
    [InlineData(7, 2)]
    public void Uplink_and_harm_are_those_of_the_plain_formulas_or_safer_within_the_tolerance(int seed, double toleranceDb)
    {
        var (scenario, random) = (seed is 2 or 4 ? MixedOnHills(seed) : Mixed(seed), new Random(seed));
        var (stations, settings) = (scenario.Stations, new UplinkSettings(Alpha: seed % 3 / 2.0));
        var box = scenario.Grid.Cells with { X = 3, Y = 1, Nx = scenario.Grid.Nx - 5, Ny = scenario.Grid.Ny - 1 };
        var exact = new GainSliceBuilder(scenario).Build(box, CancellationToken.None);
        var slice = new GainSliceBuilder(scenario.Within(toleranceDb)).Build(box, CancellationToken.None);
        var (gainsDb, onAir) = (stations.Select((_, i) => exact.GainDb(i)).ToArray(), stations.Select(_ => random.Next(5) > 0).ToArray());
        var sinr = slice.Sinr(random.RandomLoads(stations.Length), onAir, null);
        int[] some = [0, 0, 1, .. Enumerable.Range(0, 1500).Select(_ => random.Next((int)box.Count)).Order()];

        var (whole, listed) = (slice.Uplink(sinr, settings), slice.Uplink(sinr, settings, Array.ConvertAll(some, box.CellAt)));

        Assert.Equal(some.Select(index => (whole.UplinkDb[index], whole.HarmDb[index])), listed.UplinkDb.Zip(listed.HarmDb));
        Assert.Contains(listed.HarmDb, float.IsFinite);
        foreach (var index in some)
        {
            if (sinr.StationAt(index) is not (>= 0 and var server))
            {
                Assert.Equal((sinr.SinrDb[index], sinr.SinrDb[index]), (whole.UplinkDb[index], whole.HarmDb[index]));
                continue;
            }

            var overNoiseDb = Math.Min(10, -90 - (settings.Alpha * gainsDb[server][index])) + 116.4;
            var neighbours = stations.Index()
                .Where(k => k.Index != server && onAir[k.Index] && k.Item.CarrierGhz == stations[server].CarrierGhz);
            var harmDb = overNoiseDb + neighbours.Select(k => gainsDb[k.Index][index]).Append(float.NegativeInfinity).Max();
            var uplinkDb = overNoiseDb + gainsDb[server][index];

            Assert.InRange(whole.UplinkDb[index], uplinkDb - toleranceDb - 1e-4, uplinkDb + 1e-4);
            Assert.InRange(whole.HarmDb[index], harmDb - 1e-4, harmDb + toleranceDb + 1e-4);
        }
    }
}
