/**
 * Calls from thread to thread. An {@link io.tocl.rpc.RpcServer} handles {@link io.tocl.rpc.Procedure}s; an {@link
 * io.tocl.rpc.RpcClient} calls one server, and an {@link io.tocl.rpc.RpcService} any or all of those that match a
 * query. A call runs at most once. This layer opens mailboxes of its own, so no receive of the user's sees its
 * messages.
 *
 * {@snippet :
 * Procedure<String, String> UPPER = new Procedure<>("upper", Codec.STRING, Codec.STRING);
 * RpcServer server = RpcServer.builder(tocl, "text").handle(UPPER, s -> s.toUpperCase(ROOT)).start();
 * RpcClient client = RpcClient.connect(tocl, "text", Duration.ofSeconds(5));
 * String loud = client.call(UPPER, "hi", Duration.ofSeconds(1));
 * }
 */
@NullMarked
package io.tocl.rpc;

import org.jspecify.annotations.NullMarked;
