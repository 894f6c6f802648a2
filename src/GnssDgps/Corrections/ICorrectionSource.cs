using GnssDgps.Ranging;
using GnssDgps.Timing;

namespace GnssDgps.Corrections;

/// <summary>Makes corrections for the place and time of a receiver that has no base. Any thread may ask, in any order.</summary>
internal interface ICorrectionSource
{
    /// <summary>What an epoch that is solved with these corrections rests on.</summary>
    CorrectionSource Kind { get; }

    /// <summary>The corrections for one epoch; null where there are none.</summary>
    /// <param name="sky">The epoch, looked at from within some metres of the antenna.</param>
    /// <param name="time">Its time tag less the receiver's clock offset.</param>
    EpochCorrections? For(Sky sky, GpsTime time);
}
