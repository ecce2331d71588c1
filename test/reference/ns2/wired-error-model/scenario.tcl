# One flow loses 5 % of its packets before a queue, and another 1 byte in 10,000 on the wire.
set ns [new Simulator]
set trace [open out.tr w]
$ns trace-all $trace
set source [$ns node]
foreach flow {1 2} method {lossmodel link-lossmodel} unit {pkt byte} rate {0.05 0.0001} {
    set target($flow) [$ns node]
    $ns duplex-link $source $target($flow) 1Mb 10ms DropTail
    set errors [new ErrorModel]
    $errors unit $unit
    $errors set rate_ $rate
    $errors ranvar [new RandomVariable/Uniform]
    $errors drop-target [new Agent/Null]
    $ns $method $errors $source $target($flow)
    set cbr($flow) [[$ns create-connection UDP $source Null $target($flow) $flow] attach-app Traffic/CBR]
    $cbr($flow) set packetSize_ 1000
    $cbr($flow) set interval_ 0.01
    $ns at 0.5 "$cbr($flow) start"
    $ns at 19.495 "$cbr($flow) stop"
}
proc finish {} {
    global ns trace
    $ns flush-trace
    close $trace
    exit 0
}
$ns at 20.0 finish
$ns run
