using GnssDgps.Diagnostics;
using GnssDgps.Network;

namespace GnssDgps.Tests.Network;

public sealed class NtripAddressTests
{
    [Theory]
    [InlineData("ntrip://me@mail:s3@c#r/e?t:%@localhost/M", "me@mail", "s3@c#r/e?t:%", "ntrip://localhost:2101/M")]
    [InlineData("NTRIPS://me:s3%40%2541@[::1]/A%20B/", "me", "s3@%41", "ntrips://[::1]:443/A%20B")]
    [InlineData("ntrip://me:12#s3@127.0.0.1:80", "me", "12#s3", "ntrip://127.0.0.1:80")]
    [InlineData("tcp://[::1]:5000", "", "", "tcp://[::1]:5000")]
    public void Reads_an_address_as_typed_and_prints_it_without_credentials(string text, string user, string password, string name)
    {
        var address = NtripStream.ParseAddress(text);
        var parts = NetworkAddress.Parse(address.OriginalString);
        parts.User.Should().Be(user);
        parts.Password.Should().Be(password);
        new[] { parts.ToString(), address.ToString(), $"{address}" }.Should().AllBe(name);
    }

    [Theory]
    [InlineData("me:s3cret@localhost/M")]
    [InlineData("http://me:s3cret@localhost/M")]
    [InlineData("ntrip://me:s3cret")]
    [InlineData("ntrip://me:s3cret/M")]
    [InlineData("ntrip://me:s3cret@")]
    [InlineData("ntrip://me:s3cret@localhost:65536/M")]
    [InlineData("ntrip://me:s3cret@localhost\r\nX: 1/M")]
    [InlineData("ntrip://me:s3cret@localhost/M%0D%0AX:%201")]
    [InlineData("ntrip://me:s3cret@[:::]/M")]
    [InlineData("tcp://me:s3cret@localhost:1")]
    [InlineData("tcp://localhost")]
    public void A_malformed_address_is_not_echoed(string text)
    {
        var error = Assert.Throws<DgpsException>(() => NtripStream.ParseAddress(text));
        error.Code.Should().Be(ErrorCode.InvalidAddress);
        error.ToString().Should().NotContain("s3cret");
    }
}
