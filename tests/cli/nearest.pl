#!/usr/bin/env perl
# examples/nearest.py once more, from the protocol in docs/new-mechanism.md alone. It puts each
# choice off by a timer of no length, and has a central authority who only listens.
use strict;
use warnings;
use JSON::PP;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

$| = 1;
my $greeting = decode_json(scalar <STDIN>);
open my $file, '<:raw', $greeting->{distances} or die "no distances: $!";
my @distances = unpack 'd*', do { local $/; <$file> };
print encode_json({version => 1, authority => JSON::PP::true}), "\n";

my (%heard, %claimed);

sub choose {
    my ($view) = @_;
    my $me = $view->{agent};
    return () if @{$view->{trips}} || $view->{free_at} > $view->{now};
    my $row = $view->{place} * $greeting->{cities};
    my ($city) = sort { $distances[$row + $a] <=> $distances[$row + $b] || $a <=> $b }
        grep { !$claimed{$me}{$_} } keys %{$heard{$me}};
    return () unless defined $city;
    $claimed{$me}{$city} = 1;
    return (['drive', [[0 + $city]]], ['broadcast', {claim => 0 + $city}]);
}

sub react {
    my ($stimulus) = @_;
    my ($me, $what) = @$stimulus{'agent', 'what'};
    return () if $me < 0;
    return choose($stimulus) if $what eq 'timer' && $stimulus->{name}[0] eq 'choose';
    if ($what eq 'message') {
        $claimed{$me}{$stimulus->{body}{claim}} = 1;
        return ();
    }
    $heard{$me}{$stimulus->{order}{city}} = 1 if $what eq 'order';
    return (['after', 0, ['choose']]);
}

while (my $line = <STDIN>) {
    my $stimulus = decode_json($line);
    my $began = clock_gettime(CLOCK_PROCESS_CPUTIME_ID);
    my @actions = react($stimulus);
    my $cpu = clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $began;
    print encode_json({cpu => $cpu, do => \@actions}), "\n";
}
