<?xml version="1.0" encoding="UTF-8"?>
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="net">
    <sdf name="net" type="net">
      <actor name="press" type="press">
        <port name="in1" type="in" rate="2"/>
        <port name="in2" type="in" rate="2"/>
        <port name="in3" type="in" rate="1"/>
        <port name="out0" type="out" rate="2"/>
        <port name="out3" type="out" rate="1"/>
      </actor>
      <actor name="oven" type="oven">
        <port name="in0" type="in" rate="3"/>
        <port name="in4" type="in" rate="1"/>
        <port name="out1" type="out" rate="3"/>
        <port name="out2" type="out" rate="3"/>
        <port name="out4" type="out" rate="1"/>
      </actor>
      <channel name="queue, long" srcActor="press" srcPort="out0" dstActor="oven" dstPort="in0" initialTokens="2"/>
      <channel name="=trays" srcActor="oven" srcPort="out1" dstActor="press" dstPort="in1" initialTokens="4"/>
      <channel name="queue, long.room" srcActor="oven" srcPort="out2" dstActor="press" dstPort="in2" initialTokens="7"/>
      <channel name="press.idle" srcActor="press" srcPort="out3" dstActor="press" dstPort="in3" initialTokens="1"/>
      <channel name="oven.idle" srcActor="oven" srcPort="out4" dstActor="oven" dstPort="in4" initialTokens="1"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="press">
        <processor type="default" default="true"><executionTime time="0"/></processor>
      </actorProperties>
      <actorProperties actor="oven">
        <processor type="default" default="true"><executionTime time="0"/></processor>
      </actorProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
