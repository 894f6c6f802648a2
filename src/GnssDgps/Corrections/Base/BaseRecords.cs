using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Corrections.Base;

/// <summary>A change in where the base's records put its antenna.</summary>
/// <param name="Time">The time tag of the first epoch that has it.</param>
/// <param name="Absolute">The antenna as now stated; null where only its offset changed.</param>
/// <param name="Relative">The antenna as it was assumed before, moved by as much as the statements differ.</param>
/// <param name="LengthM">How much they differ.</param>
/// <param name="IsDeliberate">Whether it is more than a converter's new guess at a position.</param>
/// <param name="IsTrusted">Whether the records' positions are the ones that the base is processed with.</param>
internal sealed record Statement(GpsTime Time, Ecef? Absolute, Ecef Relative, double LengthM, bool IsDeliberate, bool IsTrusted);

/// <summary>Where a base is taken to stand at its first epoch.</summary>
/// <param name="Marker">The ground marker.</param>
/// <param name="GivenOffset">The antenna offset that overrides any other.</param>
/// <param name="Usual">The set-up at epochs that state none of their own.</param>
/// <param name="IsSurveyed">Whether the caller gave the position, so that records which state the same are no guesses.</param>
internal sealed record BaseStart(Ecef Marker, Enu? GivenOffset, Station Usual, bool IsSurveyed);

/// <summary>Follows what the base's records say of its place: new-site records, the headers of further files, station messages.</summary>
internal sealed class BaseRecords
{
    private readonly BaseStart start;
    private Station current;

    /// <summary>The last statement that was borne out, and the antenna's assumed position under it.</summary>
    private Station accepted;
    private Ecef acceptedAntenna;
    private bool isTrusted;

    public BaseRecords(BaseStart start, ObservationEpoch first)
    {
        this.start = start;
        current = first.Station ?? start.Usual;
        accepted = current;
        acceptedAntenna = start.Marker.Offset(AntennaOffset);
        isTrusted = (Marker - start.Marker)?.Length < MoveLimits.SamePointM;
    }

    public Ecef? Marker => current.MarkerUnder(start.GivenOffset);

    public Enu AntennaOffset => OffsetOf(current);

    /// <summary>Whether the records state the very position that the caller gave.</summary>
    public bool AreSurveyed => isTrusted && start.IsSurveyed;

    /// <summary>A recent change that has not been borne out.</summary>
    public Statement? Pending { get; private set; }

    /// <summary>Reads the next epoch's set-up. True where it makes a new <see cref="Pending"/> statement.</summary>
    public bool Read(ObservationEpoch epoch)
    {
        if (epoch.Time - Pending?.Time > MoveLimits.StatementSlackS + MoveLimits.CodeAveragingS)
        {
            Pending = null;
        }

        Station former = current;
        current = epoch.Station ?? start.Usual;
        if (ReferenceEquals(former, current) || StatedStep(former).Length == 0)
        {
            return false;
        }

        Ecef step = StatedStep(accepted);
        if (step.Length == 0)
        {
            Pending = null;
            return false;
        }

        bool hasNewMarker = Marker is not null && Marker != accepted.MarkerUnder(start.GivenOffset);
        bool isDeliberate = !hasNewMarker || current.MarkerName != accepted.MarkerName || current.StatesAntennaPosition
            || OffsetOf(accepted) != AntennaOffset || step.Length > MoveLimits.RoughPositionM;
        Ecef? absolute = hasNewMarker ? Marker?.Offset(AntennaOffset) : null;
        Pending = new Statement(epoch.Time, absolute, acceptedAntenna + step, step.Length, isDeliberate, isTrusted || !hasNewMarker);
        return true;
    }

    /// <summary>Does something as if a statement that came with the epoch at <paramref name="tag"/> had not been read yet.</summary>
    public void Before(GpsTime tag, Action action)
    {
        Statement? fresh = Pending?.Time == tag ? Pending : null;
        Pending = fresh is null ? Pending : null;
        action();
        Pending = fresh ?? Pending;
    }

    /// <summary>Notes that the pending statement was borne out, with the antenna at a position.</summary>
    public void Accept(Ecef antenna)
    {
        isTrusted |= antenna == Pending?.Absolute;
        accepted = current;
        acceptedAntenna = antenna;
        Pending = null;
    }

    private Enu OffsetOf(Station station) => start.GivenOffset ?? station.AntennaOffset;

    /// <summary>How far the current statement puts the antenna from an earlier one. A marker that either lacks has stayed.</summary>
    private Ecef StatedStep(Station earlier)
    {
        if (Marker is { } to && earlier.MarkerUnder(start.GivenOffset) is { } from)
        {
            return to.Offset(AntennaOffset) - from.Offset(OffsetOf(earlier));
        }

        return start.Marker.Offset(AntennaOffset) - start.Marker.Offset(OffsetOf(earlier));
    }
}
