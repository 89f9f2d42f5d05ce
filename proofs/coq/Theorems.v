(* The claims of Statements.v, put together. *)
From Coq Require Import Arith Reals Lra Lia.
From Ngon Require Import Statements Finite Folding Supports Enlarging Sparsity Symmetry.

Theorem padding_holds : padding.
Proof.
  intros n r r' Hr F. induction Hr as [|m _ (U & V & HU & HV & HS)]; [exact F|].
  exists (fun i t => if t <? m then U i t else 0%R), (fun t j => if t <? m then V t j else 0%R).
  repeat split.
  - intros i t ? ?. destruct (Nat.ltb_spec t m); [auto|lra].
  - intros t j ? ?. destruct (Nat.ltb_spec t m); [auto|lra].
  - intros i j ? ?. cbn [sum]. rewrite Nat.ltb_irrefl, Rmult_0_l, Rplus_0_r, <- HS by auto.
    apply sum_ext. intros t ?. destruct (Nat.ltb_spec t m); [auto|lia].
Qed.

Theorem search_is_complete_holds : search_is_complete.
Proof.
  intros n r Hn F0. destruct (sparsity_holds n r Hn F0) as (a & b & U & V & ? & ? & F & C).
  pose proof (supports_are_admissible_holds n r U V Hn F) as A.
  destruct (maximal_enlargement_holds n r a b _ (proj1 A) C) as (z & W & Z & ? & ?).
  pose proof (enlarging_is_harmless_holds n r _ z A W Z). pose proof (sum_rule_holds n r U V z F W).
  exists a, b, z. unfold candidate. auto 6.
Qed.

Theorem all_claims_hold : all_claims.
Proof.
  unfold all_claims. repeat match goal with |- _ /\ _ => split end.
  - exact upper_bound_holds.
  - exact supports_are_admissible_holds.
  - exact enlarging_is_harmless_holds.
  - exact sum_rule_holds.
  - exact antichain_holds.
  - exact maximal_enlargement_holds.
  - exact sparsity_holds.
  - exact padding_holds.
  - exact search_is_complete_holds.
  - exact dihedral_symmetry_holds.
  - exact relabelling_holds.
Qed.
