package dev.ringway.proxy.redis;

import dev.ringway.proxy.redis.blocking.BlockingCommands;
import dev.ringway.proxy.redis.pubsub.PublishCommands;
import dev.ringway.proxy.redis.pubsub.Subscriptions;
import dev.ringway.proxy.redis.replica.ReplicaReads;
import dev.ringway.proxy.redis.script.RunawayScripts;
import dev.ringway.proxy.redis.script.ScriptCommands;
import dev.ringway.proxy.redis.server.ClientCommand;
import dev.ringway.proxy.redis.server.ConnectionCommands;
import dev.ringway.proxy.redis.server.InfoCommand;
import dev.ringway.proxy.redis.server.NodeUpkeep;
import dev.ringway.proxy.redis.transaction.WatchConnections;

/** The families of commands that keep something for a lane. */
record Families(
    ScriptCommands scripts,
    RunawayScripts runaways,
    BlockingCommands blocking,
    Subscriptions subscriptions,
    PublishCommands publishing,
    WatchConnections watchConnections,
    NodeUpkeep nodes,
    ConnectionCommands connection,
    ClientCommand client,
    InfoCommand info,
    ReplicaReads replicas,
    CommandCounts counts,
    CommandLookup lookup) {}
