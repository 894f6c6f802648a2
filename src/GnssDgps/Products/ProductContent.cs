using GnssDgps.Geodesy;
using GnssDgps.Observations;

namespace GnssDgps.Products;

/// <summary>The records of one product file. Those of other kinds than its own are absent.</summary>
internal sealed record ProductContent(ProductFile File)
{
    /// <summary>In metres.</summary>
    public SampleTable<Ecef>? Positions { get; init; }

    /// <summary>In seconds.</summary>
    public SampleTable<double>? Clocks { get; init; }

    /// <summary>One sigma of each orbit whose accuracy the header states.</summary>
    public Dictionary<SatelliteId, double> OrbitAccuraciesM { get; init; } = [];

    public IReadOnlyList<BiasRecord> Biases { get; init; } = [];

    /// <summary>The signals that a bias file says the clocks refer to.</summary>
    public IReadOnlyList<ClockSignals> ClockSignals { get; init; } = [];

    public IReadOnlyList<OceanLoadingSite> Sites { get; init; } = [];

    public IReadOnlyList<Sample<Weather>> Weather { get; init; } = [];

    public IReadOnlyList<Sample<(double XArcsec, double YArcsec)>> Poles { get; init; } = [];
}
