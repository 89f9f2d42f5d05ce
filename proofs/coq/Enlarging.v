(* Supports may be enlarged until they are maximal. *)
From Coq Require Import Arith Bool List Lia.
From Ngon Require Import Statements Finite Supports.

Theorem enlarging_is_harmless_holds : enlarging_is_harmless.
Proof.
  intros n r z z' (_ & C & R) W Z.
  assert (Grow : forall i j t, shared z i j t -> shared z' i j t) by (intros i j t []; split; auto).
  (* A cell that is solo after the enlargement was covered before it, by the same term. *)
  assert (Solo : forall i j t, i < n -> j < n -> t < r -> solo r z' i j t -> solo r z i j t).
  { intros i j t ? ? ? [[Row Column] Only]. split; [|auto].
    destruct (C i j) as (s & ? & ?); auto; [|rewrite <- (Only s); auto].
    intros N. rewrite (Z _ _ t N) in Column; easy. }
  split; [auto|split].
  - intros i j ? ? ?. destruct (C i j) as (t & ? & ?); eauto.
  - intros i j i' j' t ? ? ? ? ? ? ?. apply (R i j i' j' t); auto.
Qed.

Section Saturation.
  Context (n r a b : nat).

  (* Term t cannot be added at position p. Enlarging keeps this, so one pass over all (p, t) is enough. *)
  Definition blocked (z : pattern) (p t : nat) : Prop :=
    cap a b p <= size r (z p) \/ z p t = true \/ exists q, neighbours n p q /\ z q t = true.

  Lemma blocked_within z z' p t : within z z' -> blocked z p t -> blocked z' p t.
  Proof.
    intros W [|[|(q & ? & ?)]]; [left|right; auto|right; right; eauto].
    pose proof (size_le r (z p) (z' p) (fun t _ => W p t)). lia.
  Qed.

  Definition add (z : pattern) (p t : nat) : pattern := fun q s => (q =? p) && (s =? t) || z q s.

  Lemma add_true z p t q s : add z p t q s = true <-> q = p /\ s = t \/ z q s = true.
  Proof. unfold add. now rewrite orb_true_iff, andb_true_iff, !Nat.eqb_eq. Qed.

  Lemma block_one z p t : t < r -> Zeros n r z -> Capped n r a b z ->
    exists z', within z z' /\ Zeros n r z' /\ Capped n r a b z' /\ blocked z' p t.
  Proof.
    intros Ht Z C. assert (Same : within z z) by easy.
    destruct (le_lt_dec (cap a b p) (size r (z p))) as [|Room]; [exists z; unfold blocked; auto|].
    destruct (search (2 * n) (fun q => neighbours n p q /\ z q t = true)
                             (fun q => neighbours n p q -> z q t = false)) as [(q & _ & ?)|Free].
    { intros q _. destruct (z q t); [|auto]. unfold neighbours. lia. }
    { exists z. unfold blocked. eauto 8. }
    assert (Apart : forall q, neighbours n p q -> z q t = false) by (intros q N; apply Free, N; apply N).
    exists (add z p t). repeat split.
    - intros q s ?. apply add_true. auto.
    - intros q q' s N Hs. rewrite <- not_true_iff_false, !add_true. intros [[-> ->]|E] [[-> ?]|E'].
      + unfold neighbours in N. lia.
      + rewrite Apart in E'; easy.
      + subst. rewrite Apart in E; [easy|now apply neighbours_sym].
      + rewrite (Z q q' s) in E'; easy.
    - intros q Hq. destruct (Nat.eq_dec q p) as [->|].
      + rewrite (size_remove r _ t) by (rewrite ?add_true; auto).
        enough (size r (Finite.remove t (add z p t p)) <= size r (z p)) by lia.
        apply size_le. intros s _. unfold Finite.remove. destruct (Nat.eqb_spec s t); [easy|].
        rewrite add_true. tauto.
      + rewrite <- (C q Hq). apply size_le. intros s _. rewrite add_true. tauto.
    - right. left. apply add_true. auto.
  Qed.

  Lemma block_all z (places : list (nat * nat)) : Zeros n r z -> Capped n r a b z ->
    exists z', within z z' /\ Zeros n r z' /\ Capped n r a b z' /\
               forall p t, t < r -> In (p, t) places -> blocked z' p t.
  Proof.
    intros Z C. induction places as [|[p t] places (y & W & Zy & Cy & B)]; [exists z; easy|].
    destruct (le_lt_dec r t) as [|Ht].
    - exists y. repeat split; auto. intros q s ? [[= -> ->]|]; [lia|auto].
    - destruct (block_one y p t Ht Zy Cy) as (z' & W' & ? & ? & ?). exists z'. repeat split; auto.
      + intros q s ?. auto.
      + intros q s ? [[= <- <-]|]; [auto|]. apply (blocked_within y); auto.
  Qed.
End Saturation.

Theorem maximal_enlargement_holds : maximal_enlargement.
Proof.
  intros n r a b z Z C.
  destruct (block_all n r a b z (list_prod (seq 0 (2 * n)) (seq 0 r)) Z C) as (z' & ? & Z' & C' & B).
  exists z'. repeat split; auto. intros p Hp. specialize (C' p Hp).
  destruct (Nat.eq_dec (size r (z' p)) (cap a b p)); [auto|right]. intros t Ht. split; [eauto|]. intros Free.
  destruct (B p t Ht) as [|[|(q & N & E)]]; [apply in_prod; apply in_seq; lia|lia|auto|].
  rewrite Free in E; easy.
Qed.
