using System.Globalization;
using GnssDgps.Computing;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Rinex.Writing;

/// <summary>Writes the header and records of a RINEX 3.05 navigation file.</summary>
internal sealed class RinexNavigationRecords(Utf8Writer writer, LeapSeconds leapSeconds)
{
    private const double UnknownTransmission = 0.9999e9;
    private const int UnknownAccuracyIndex = 15;
    private const int FieldWidth = 19;
    private const int FieldsPerLine = 4;

    /// <summary>Smaller numbers are written as 0, since a third digit of exponent would not fit the field.</summary>
    private const double SmallestNumber = 1e-99;

    public void Header(NavigationData navigation)
    {
        Line(RinexHeaderLines.Line("     3.05           N: GNSS NAV DATA    M: MIXED", "RINEX VERSION / TYPE"));
        Line(RinexHeaderLines.ProgramLine());
        if (navigation.Klobuchar is { } model)
        {
            Terms("GPSA", model.Alpha0, model.Alpha1, model.Alpha2, model.Alpha3);
            Terms("GPSB", model.Beta0, model.Beta1, model.Beta2, model.Beta3);
        }

        // Without a stated count the table's is given, unless it changes within the file: readers would apply it to every record.
        int[] counts = leapSeconds.StatedSeconds is int stated
            ? [stated]
            : [.. navigation.Ephemerides.Select(each => leapSeconds.At(each.ReferenceTime)).Distinct()];
        if (counts is [int count])
        {
            Line(RinexHeaderLines.Line(Invariant($"{count,6}"), "LEAP SECONDS"));
        }

        Line(RinexHeaderLines.Line("", "END OF HEADER"));
    }

    public void Kepler(KeplerEphemeris record)
    {
        GnssSystem system = record.Satellite.System;
        bool beiDou = system == GnssSystem.BeiDou;
        bool gpsLike = system is GnssSystem.Gps or GnssSystem.Qzss;
        int behindS = beiDou ? LeapSeconds.GpsMinusBeiDouSeconds : 0;
        GpsTime reference = record.ReferenceTime.AddSeconds(-behindS);

        // The transmission time counts from the start of the week of toe, so it may be negative.
        double sent = record.TransmissionTime is GpsTime known
            ? reference.SecondsOfWeek + (known - record.ReferenceTime)
            : UnknownTransmission;
        Record(record.Satellite, record.ClockTime.AddSeconds(-behindS), [
            record.ClockBiasS, record.ClockDrift, record.ClockDriftRate,
            record.IssueOfData, record.Crs, record.MeanMotionDifferenceRadPerS, record.MeanAnomalyRad,
            record.Cuc, record.Eccentricity, record.Cus, record.RootSemiMajorAxis,
            reference.SecondsOfWeek, record.Cic, record.AscendingNodeRad, record.Cis,
            record.InclinationRad, record.Crc, record.ArgumentOfPerigeeRad, record.AscendingNodeRateRadPerS,
            record.InclinationRateRadPerS, record.DataSources,
            reference.Week - (beiDou ? LeapSeconds.BeiDouFirstWeek : 0), record.L2PDataFlag,
            record.AccuracyM, record.Health, record.GroupDelayS, gpsLike ? record.IssueOfClock : record.SecondGroupDelayS,
            sent, beiDou ? record.IssueOfClock : record.FitInterval]);
    }

    /// <summary>
    /// The fifth line, new in 3.05, gives the group delay and says that status, accuracy and health flags are not known.
    /// An unknown delay is left blank, since RTKLIB-EX takes RINEX's mark for it, 0.999999999999E+09, for seconds.
    /// </summary>
    public void Glonass(GlonassEphemeris record)
    {
        GpsTime utc = record.ReferenceTime.AddSeconds(-leapSeconds.At(record.ReferenceTime));
        double frame = record.TransmissionTime is GpsTime known
            ? utc.AddSeconds(known - record.ReferenceTime).SecondsOfWeek
            : utc.SecondsOfWeek;
        Record(record.Satellite, utc, [
            record.ClockBiasS, record.ClockDrift, frame,
            record.Position.X / 1000, record.Velocity.X / 1000, record.Acceleration.X / 1000, record.Health,
            record.Position.Y / 1000, record.Velocity.Y / 1000, record.Acceleration.Y / 1000, record.Channel,
            record.Position.Z / 1000, record.Velocity.Z / 1000, record.Acceleration.Z / 1000, record.AgeDays,
            double.NaN, record.GroupDelayS ?? double.NaN, UnknownAccuracyIndex]);
    }

    private void Record(SatelliteId satellite, GpsTime reading, ReadOnlySpan<double> fields)
    {
        writer.Put(Invariant($"{satellite} {reading.AddSeconds(0.5).ToCalendar():yyyy MM dd HH mm ss}"));
        for (int i = 0; i < fields.Length; i++)
        {
            // The time tag takes the first place of the first line.
            if ((i + 1) % FieldsPerLine == 0)
            {
                writer.Put("\n    ");
            }

            double value = Math.Abs(fields[i]) < SmallestNumber ? 0 : fields[i];
            string text = double.IsNaN(value) ? "" : value.ToString("0.000000000000E+00", CultureInfo.InvariantCulture);
            writer.Put(text.PadLeft(FieldWidth));
        }

        writer.Put('\n');
    }

    private void Terms(string name, params double[] terms)
    {
        string numbers = string.Concat(terms.Select(term => Invariant($"{term,12:0.0000E+00}")));
        Line(RinexHeaderLines.Line($"{name} {numbers}", "IONOSPHERIC CORR"));
    }

    private void Line(string text) => writer.Put(text).Put('\n');
}
